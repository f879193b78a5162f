"""Slows guessing. It counts by username and address together, because a home's tablets share an address."""

import math
from datetime import timedelta
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.core.exceptions import ValidationError
from django.db.models import F
from django.http import HttpRequest
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.utils.crypto import salted_hmac

from qolsite.accounts.models import User, WrongTries

TRIES = 5
WAIT = timedelta(minutes=10)


def _disguised(username: str) -> str:
    """What was typed as a username may be a password."""
    return salted_hmac("wrong tries", User.normalize_username(username), algorithm="sha256").hexdigest()


class Throttle:
    """Passwords and codes are counted apart, so that a right password earns no more guesses at the code."""

    def __init__(self, request: HttpRequest | None, username: str, secret: str) -> None:
        address = request.META.get("REMOTE_ADDR", "")[:64] if request else ""
        self.key = {"who": _disguised(username), "address": address, "secret": secret}

    def check(self) -> None:
        now = timezone.now()
        if lock := WrongTries.objects.filter(**self.key, count__gte=TRIES, until__gt=now).first():
            minutes = math.ceil((lock.until - now).total_seconds() / 60)
            raise ValidationError(
                f"There were too many wrong {lock.secret}s. Wait {minutes} minute{pluralize(minutes)} "
                "and try again, or ask an administrator to reset your password."
            )

    def note(self, *, right: bool) -> None:
        now, tries = timezone.now(), WrongTries.objects.filter(**self.key)
        if right:
            tries.delete()
            return
        WrongTries.objects.filter(until__lte=now).delete()
        WrongTries.objects.get_or_create(**self.key, defaults={"until": now + WAIT})
        tries.update(count=F("count") + 1, until=now + WAIT)


def unlock(user: User) -> None:
    WrongTries.objects.filter(who=_disguised(user.username)).delete()


class ThrottledPasswords(ModelBackend):
    """Behind every `authenticate`. The form that called it shows the wait as its own error."""

    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **more: Any,
    ) -> User | None:
        throttle = Throttle(request, username or "", "password")
        throttle.check()
        user = super().authenticate(request, username, password, **more)
        throttle.note(right=user is not None)
        return user
