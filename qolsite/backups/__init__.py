"""Backing a study up, restoring it, and verifying it against its trail."""
