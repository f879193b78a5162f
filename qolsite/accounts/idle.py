"""A login ends when nobody has used it for a while.

Its session is left as it is and no longer counts, so a tablet that was handed over stays so.
"""

import time
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.models import Session
from django.db import transaction
from django.http import HttpRequest

from qolsite.base.busy import skipped_if_busy

KEY = "idle_at"


def limit() -> int:
    return settings.IDLE_MINUTES * 60


def seconds_left(request: HttpRequest) -> int:
    return max(0, request.session.get(KEY, 0) - int(time.time()))


def has_run_out(request: HttpRequest) -> bool:
    return auth.SESSION_KEY in request.session and not seconds_left(request)


def start(request: HttpRequest, **signal: Any) -> None:
    request.session[KEY] = int(time.time()) + limit()


def note_activity(request: HttpRequest) -> None:
    """Start the time again. This writes at most once a minute, unless the limit is under four."""
    left, session = seconds_left(request), request.session
    if not left or 0 <= limit() - left < min(60, limit() // 4):
        return
    was_modified = session.modified
    start(request)
    # Saving this request's copy of the session could undo a hand-over that was made meanwhile.
    session.modified = was_modified
    with skipped_if_busy(), transaction.atomic():
        if stored := Session.objects.select_for_update().filter(pk=session.session_key).first():
            stored.session_data = session.encode(stored.get_decoded() | {KEY: session[KEY]})
            stored.save(update_fields=["session_data"])
