"""Participants and answers from files."""
