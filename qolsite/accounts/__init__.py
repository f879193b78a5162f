"""Users, roles, sites, and who may do what."""
