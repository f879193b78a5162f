"""Running an installation: the web server and its upkeep."""
