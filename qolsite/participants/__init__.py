"""Residents and the visit schedule."""
