"""The home page, and the dashboards of a participant and of the study."""
