"""Codes from an authenticator app (TOTP), as the second step of signing in."""

import base64
import re
import secrets
from urllib.parse import quote, urlencode

from django.db import transaction
from django.db.models import F
from django_otp.oath import TOTP

from qolsite.accounts.models import Study, User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import Refusal


def new_key() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def qr_code(user: User, key: str) -> str:
    """An image, as a data address."""
    import segno

    issuer = str(Study.current()).replace(":", " ")[:40]
    query = urlencode({"secret": key, "issuer": issuer}, quote_via=quote)
    address = f"otpauth://totp/{quote(issuer, safe='')}:{quote(user.username)}?{query}"
    return segno.make(address).svg_data_uri(scale=5, light="white")


def step_of(key: str, code: str) -> int | None:
    """The half-minute to which the code belongs, if that is this one or a neighbour."""
    totp, digits = TOTP(base64.b32decode(key)), code.replace(" ", "")
    return totp.t() if re.fullmatch("[0-9]{6}", digits) and totp.verify(int(digits), tolerance=1) else None


def use_up(user: User, step: int) -> bool:
    """False if this code, or a later one, has been used."""
    return bool(User.objects.filter(pk=user.pk, last_code_step__lt=step).update(last_code_step=step))


def is_required(user: User) -> bool:
    return bool(set(user.roles) & set(Study.current().roles_with_codes))


def end_logins_that_lack_one() -> None:
    """Whoever must have an authenticator and has none sets it up at their next sign-in."""
    roles = set(Study.current().roles_with_codes)
    lacking = [user.pk for user in User.objects.filter(authenticator_key="") if roles & set(user.roles)]
    User.objects.filter(pk__in=lacking).update(login_round=F("login_round") + 1)


@transaction.atomic
def add(key: str, step: int, *, by: User) -> None:
    """The user's other logins end, since they gave no code."""
    if not User.objects.filter(pk=by.pk, authenticator_key="").update(
        authenticator_key=key, last_code_step=step
    ):
        raise Refusal("You have an authenticator app already.")
    by.end_logins()
    trail.record(AuditAction.USER_AUTHENTICATOR_ADDED, by.username, by=by)


@transaction.atomic
def remove(user: User, *, by: User) -> None:
    """One's own or, as an administrator, anyone's. The user's logins end."""
    if by.pk != user.pk:
        require(by, Permission.MANAGE)
    if User.objects.filter(pk=user.pk).exclude(authenticator_key="").update(authenticator_key=""):
        user.end_logins()
        trail.record(AuditAction.USER_AUTHENTICATOR_REMOVED, user.username, by=by)
