"""Sessions, responses, scores, the wizard, saving and sync."""
