from typing import Any

from django import template

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, may
from qolsite.interviews.held import lists

register = template.Library()


@register.inclusion_tag("interviews/held/notice.html")
def held_notice(user: User) -> dict[str, Any]:
    """For the home page. An administrator hears only of what no coordinator can see."""
    return {
        "count": lists.count(user) if may(user, Permission.REVIEW) else 0,
        "unwatched": lists.unwatched_sites() if may(user, Permission.MANAGE) else (),
    }
