"""Signing in as a person does, and letting time pass."""

import base64
import hmac
import time

from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.test import Client

from tests.study import PASSWORD

LOGIN = "/accounts/login/"
KEY = base64.b32encode(b"12345678901234567890").decode()


def try_password(username, password=PASSWORD, client=None, **fields):
    return (client or Client()).post(LOGIN, {"username": username, "password": password, **fields})


def is_in(client):
    return client.get("/instruments/").status_code == 200


def code(key=KEY, steps_ahead=0):
    """Worked out from RFC 6238, apart from the product's library."""
    step = int(time.time()) // 30 + steps_ahead
    digest = hmac.digest(base64.b32decode(key), step.to_bytes(8), "sha1")
    return f"{int.from_bytes(digest[digest[-1] & 15 :][:4]) % 2**31 % 10**6:06}"


def give_app(user):
    user.authenticator_key = KEY
    user.save()


def try_code(asked, typed, url=LOGIN, **fields):
    ticket = asked.context["form"]["ticket"].value()
    return asked.client.post(url, {"ticket": ticket, "code": typed, **fields})


def sit_idle(minutes):
    for row in Session.objects.all():
        stored = SessionStore(row.pk)
        stored["idle_at"] = stored.get("idle_at", 0) - int(minutes * 60)
        stored.save()
