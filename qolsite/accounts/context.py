from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from qolsite.accounts import idle
from qolsite.accounts.models import Study, User
from qolsite.accounts.rights import rights_at


def study_and_rights(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    return {
        "study": SimpleLazyObject(Study.current),
        "may": rights_at(user) if isinstance(user, User) else {},
        "idle_limit": idle.limit,
        "idle_left": lambda: idle.seconds_left(request),
    }
