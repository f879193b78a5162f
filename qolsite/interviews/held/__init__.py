"""What tablets sent and the study could not store, for a coordinator to deal with."""
