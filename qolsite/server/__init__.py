"""Serving a study, with or without HTTPS."""
