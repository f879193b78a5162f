"""The pages of an interview, at the bedside or for practice."""
