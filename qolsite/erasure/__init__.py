"""Erasing a resident's name and room."""
