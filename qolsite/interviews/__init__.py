"""Forms with their answers and scores, and every way of filling one in."""
