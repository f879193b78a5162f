"""Residents, their groups, and the visit models."""
