"""Dashboards, charts and analysis pages."""
