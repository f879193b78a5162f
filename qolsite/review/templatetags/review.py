from typing import Any

from django import template

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission
from qolsite.review import queries
from qolsite.review.models import Query

register = template.Library()

SHOWN = 5


@register.simple_tag
def waiting_queries(user: User) -> dict[str, Any]:
    """For the home page: the first queries that wait for a reply, and how many wait to be closed."""
    rows = list(queries.unclosed(user, Permission.INTERVIEW).filter(state=Query.State.OPEN)[: SHOWN + 1])
    replied = queries.unclosed(user, Permission.REVIEW).filter(state=Query.State.ANSWERED).count()
    return {"rows": rows[:SHOWN], "more": len(rows) > SHOWN, "replied": replied}
