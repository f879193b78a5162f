"""Making, checking and revoking API tokens."""

import hashlib
import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from qolsite.accounts.models import ApiToken, User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.busy import skipped_if_busy
from qolsite.base.refusal import Refusal

PREFIX = "qol_"
# A write for every call would queue behind the saves from the bedside.
LAST_USE_PRECISION = timedelta(minutes=1)


def token_hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def live() -> QuerySet[ApiToken]:
    return ApiToken.objects.filter(revoked_at=None).select_related("user").order_by("user__username", "-id")


@transaction.atomic
def create(name: str, *, by: User) -> str:
    """Returns the secret, which cannot be had again."""
    require(by, Permission.READ)
    # The lock keeps a token from slipping past a deactivation that is under way.
    if not User.objects.select_for_update(no_key=True).get(pk=by.pk).is_active:
        raise PermissionDenied
    if live().filter(user=by, name=name).exists():
        raise Refusal("You have a token of that name already. Choose another name, or revoke it first.")
    secret = PREFIX + secrets.token_urlsafe(32)
    ApiToken.objects.create(user=by, name=name, hash=token_hash(secret))
    trail.record(AuditAction.TOKEN_CREATED, by.username, by=by, changes=[trail.change("token", None, name)])
    return secret


@transaction.atomic
def revoke(token: ApiToken, *, by: User) -> None:
    """A token's user and any administrator may revoke it. Nothing brings it back."""
    if token.user_id != by.pk:
        require(by, Permission.MANAGE)
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        changes = [trail.change("token", token.name, None)]
        trail.record(AuditAction.TOKEN_REVOKED, token.user.username, by=by, changes=changes)


def revoke_all(user: User, *, by: User) -> None:
    for token in live().filter(user=user):
        revoke(token, by=by)


def use(secret: str) -> ApiToken | None:
    """The token with this secret, with its user as they are now. None if it does not work."""
    token = live().filter(hash=token_hash(secret), user__is_active=True).first()
    now = timezone.now()
    if token and (not token.last_used_at or now - token.last_used_at > LAST_USE_PRECISION):
        with skipped_if_busy():
            ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token
