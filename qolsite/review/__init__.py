"""The review queue, queries, signing and locking."""
