"""Sign-ins, for the audit trail."""

from typing import Any

from django.http import HttpRequest

from qolsite.accounts.models import User
from qolsite.audit import trail
from qolsite.audit.events import AuditAction

# A username has no spaces, so nobody can take this one.
UNKNOWN = "unknown user"


def signed_in(user: User, **signal: Any) -> None:
    trail.record(AuditAction.LOGIN_STARTED, by=user)


def signed_out(user: User | None, **signal: Any) -> None:
    if user:
        trail.record(AuditAction.LOGIN_ENDED, by=user)


def failed(credentials: dict[str, Any], request: HttpRequest | None = None, **signal: Any) -> None:
    """A username that nobody has is not kept: it may be a password typed into the wrong box."""
    user = User.objects.filter(username=User.normalize_username(credentials.get("username") or "")).first()
    at_signing = user is not None and user == getattr(request, "user", None)
    trail.record(
        AuditAction.LOGIN_PASSWORD_REFUSED if at_signing else AuditAction.LOGIN_FAILED,
        by=user or User(username=UNKNOWN),
    )
