"""The layouts and file types of an export, beyond the wide CSV."""
