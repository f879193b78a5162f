from typing import Any

from django import template

from qolsite.library import releases

register = template.Library()


@register.inclusion_tag("library/waiting.html")
def new_versions() -> dict[str, Any]:
    """Tells an administrator of the built-in definitions that wait to be accepted."""
    return {"waiting_versions": releases.waiting()}
