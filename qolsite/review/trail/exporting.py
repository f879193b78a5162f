"""The trail as CSV, newest first, with a row for each change."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from instruments.tables import spreadsheet_safe
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.models import AuditEvent
from qolsite.review.trail.changes import Line
from qolsite.review.trail.wording import Told, tell

BATCH = 500
EVENT_COLUMNS = ["event", "time", "time_zone", "user", "action", "description", "site", "subject", "session"]
CHANGE_COLUMNS = ["field", "label", "old", "new", "remark", "reason"]


def export(
    events: QuerySet[AuditEvent], asked: dict[str, Any], *, by: User, free_text: bool
) -> Iterator[bytes]:
    """The audit row is written first, and the file holds only what came before it."""
    if free_text:
        require(by, Permission.REVIEW)
    changes = trail.differences({}, asked | {"free_text": free_text})
    own = trail.record("trail.exported", by=by, changes=changes)
    return _chunks(events, own.pk, free_text)


def _chunks(events: QuerySet[AuditEvent], before: int, free_text: bool) -> Iterator[bytes]:
    yield ("\N{BYTE ORDER MARK}" + ",".join(EVENT_COLUMNS + CHANGE_COLUMNS) + "\r\n").encode()
    # A query for each batch, so that a slow download holds no transaction open.
    while batch := list(events.filter(pk__lt=before)[:BATCH]):
        text = io.StringIO(newline="")
        csv.writer(text).writerows(row for told in tell(batch, free_text=free_text) for row in _rows(told))
        yield text.getvalue().encode()
        before = batch[-1].pk


def _rows(told: Told) -> Iterator[list[str]]:
    event = told.event
    when = [event.pk, told.at.isoformat(timespec="seconds"), told.at.tzinfo]
    what = [event.actor, event.action, told.deed, told.site, event.subject, event.session_id]
    shared = [spreadsheet_safe(str(cell or "")) for cell in when + what]
    for line in told.lines or [Line("", "")]:
        cells = [line.field, line.label, line.old, line.new, line.remark, told.reason]
        yield shared + [spreadsheet_safe(cell) for cell in cells]
