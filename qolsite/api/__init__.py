"""The read-only JSON API. Only the URL configuration imports it, so commands do not load django-ninja."""
