"""Imports, exports and the read API."""
