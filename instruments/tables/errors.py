class TableError(ValueError):
    """A file that cannot be read as it is."""
