"""Who may do what, and where. Whether a form's state allows it is a separate question."""

from collections.abc import Callable
from enum import Enum
from functools import wraps
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest

from qolsite.accounts.models import Role, Site, User

M = TypeVar("M", bound=Model)
View = Callable[..., Any]


class Request(HttpRequest):
    """A request that has passed the sign-in check."""

    user: User


class Permission(Enum):
    READ = "read"
    IDENTIFY = "identify"
    """See names, rooms and free text."""
    INTERVIEW = "interview"
    """Enrol, interview and answer queries."""
    REVIEW = "review"
    """Correct, query, sign, import, and read the audit trail."""
    EXPORT = "export"
    """Export and analyse."""
    MANAGE = "manage"


_BEDSIDE = {Permission.READ, Permission.IDENTIFY, Permission.INTERVIEW}
AT_OWN_SITES = {
    Role.INTERVIEWER: _BEDSIDE,
    Role.COORDINATOR: _BEDSIDE | {Permission.REVIEW, Permission.EXPORT},
}
EVERYWHERE = {
    Role.STATISTICIAN: {Permission.READ, Permission.EXPORT},
    Role.ADMINISTRATOR: {Permission.MANAGE},
}


def _granted(user: User, permission: Permission, grants: dict[Any, set[Permission]]) -> bool:
    return user.is_active and any(permission in grants.get(role, ()) for role in user.roles)


def _everywhere(user: User, permission: Permission) -> bool:
    return user.is_command_line or _granted(user, permission, EVERYWHERE)


def may(user: User, permission: Permission, site_id: int | None = None) -> bool:
    """At that site or, with none given, anywhere."""
    if _everywhere(user, permission):
        return True
    return _granted(user, permission, AT_OWN_SITES) and (site_id is None or site_id in user.site_ids)


def require(user: User, permission: Permission, site_id: int | None = None) -> None:
    if not may(user, permission, site_id):
        raise PermissionDenied


def scoped(rows: QuerySet[M], user: User, permission: Permission, site: str = "site") -> QuerySet[M]:
    """The rows at sites where the user has the permission. `site` is the path to the row's site."""
    if _everywhere(user, permission):
        return rows
    return rows.filter(**{f"{site}__in": user.site_ids}) if may(user, permission) else rows.none()


def sites_for(user: User, permission: Permission) -> QuerySet[Site]:
    return scoped(Site.objects.all(), user, permission, "pk")


def needs(*any_of: Permission) -> Callable[[View], View]:
    """Answer 403 unless the user has one of the permissions somewhere."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> Any:
            if not any(may(request.user, permission) for permission in any_of):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        return guarded

    return decorate


def rights_at(user: User, site_id: int | None = None) -> dict[str, bool]:
    """For templates: `may.review` and so on."""
    return {permission.value: may(user, permission, site_id) for permission in Permission}
