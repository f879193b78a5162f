"""A form posted after its login ran out. It travels in the sign-in pages; the server keeps no copy."""

from typing import Any

from django.contrib import auth
from django.core import signing
from django.http import HttpRequest

from qolsite.accounts.models import User

SALT = "held form"


def pack(request: HttpRequest) -> str:
    fields = [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name != "csrfmiddlewaretoken" and "password" not in name
    ]
    form = {"user": request.session[auth.SESSION_KEY], "to": request.get_full_path(), "fields": fields}
    return signing.dumps(form, salt=SALT, compress=True)


def unpack(packed: str, user: User) -> dict[str, Any] | None:
    """Only for the user who typed it."""
    try:
        form: dict[str, Any] = signing.loads(packed, salt=SALT)
    except signing.BadSignature:
        return None
    return form if form["user"] == str(user.pk) else None
