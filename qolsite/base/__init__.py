"""What every app's pages and commands share. It knows nothing of the study."""
