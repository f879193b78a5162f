"""The trail as CSV, newest first, with a row for each change."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from instruments.tables import spreadsheet_safe
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.accounts.usernames import Usernames
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.audit.models import AuditEvent
from qolsite.history.changes import Line
from qolsite.history.sentences import Told, tell

BATCH = 500
EVENT_COLUMNS = ["event", "time", "time_zone", "user", "action", "description", "site", "subject", "session"]
CHANGE_COLUMNS = ["field", "label", "old", "new", "remark", "reason"]
USER_COLUMNS = ["user_id", "user_now", "subject_user_id"]


def export(
    events: QuerySet[AuditEvent], asked: dict[str, Any], *, by: User, free_text: bool
) -> Iterator[bytes]:
    """The audit row is written first, and the file holds only what came before it.

    What was `asked` is recorded, but for a filter whose value is None.
    """
    if free_text:
        require(by, Permission.REVIEW)
    changes = [
        {"field": name, "private": True} if value is None else trail.change(name, None, value)
        for name, value in (asked | {"free_text": free_text}).items()
    ]
    own = trail.record(AuditAction.TRAIL_EXPORTED, by=by, changes=changes)
    return _chunks(events, own.pk, free_text)


def _chunks(events: QuerySet[AuditEvent], before: int, free_text: bool) -> Iterator[bytes]:
    yield ("\N{BYTE ORDER MARK}" + ",".join(EVENT_COLUMNS + CHANGE_COLUMNS + USER_COLUMNS) + "\r\n").encode()
    usernames = Usernames()
    # A query for each batch, so that a slow download holds no transaction open.
    while batch := list(events.filter(pk__lt=before)[:BATCH]):
        text = io.StringIO(newline="")
        story = tell(batch, free_text=free_text, usernames=usernames)
        csv.writer(text).writerows(row for told in story for row in _rows(told))
        yield text.getvalue().encode()
        before = batch[-1].pk


def _rows(told: Told) -> Iterator[list[str]]:
    event = told.event
    when = [event.pk, told.at.isoformat(timespec="seconds"), told.at.tzinfo]
    what = [event.actor, event.action, told.deed, told.site, event.subject, event.session_id]
    shared = [spreadsheet_safe(str(cell or "")) for cell in when + what]
    who = [event.actor_id, told.actor and told.actor.username, told.subject_user and told.subject_user.pk]
    users = [spreadsheet_safe(str(cell or "")) for cell in who]
    for line in told.lines or [Line("", "")]:
        cells = [line.field, line.label, line.old, line.new, line.remark, told.reason]
        yield shared + [spreadsheet_safe(cell) for cell in cells] + users
