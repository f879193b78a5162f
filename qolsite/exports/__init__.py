"""Answers and scores as files, and the `export` and `score` commands."""
