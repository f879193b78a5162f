"""Erasing a resident's name and room."""

import re

from django.db import OperationalError, connection, transaction

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import required
from qolsite.participants.actions import PRIVATE
from qolsite.participants.models import Participant


@transaction.atomic
def erase(participant: Participant, *, by: User, reason: str) -> None:
    """The number and the answers stay. Call `clear_old_copies` once this is committed."""
    require(by, Permission.MANAGE)
    reason = required(reason, "Give a reason for erasing the name and room.")
    participant = Participant.objects.select_for_update(no_key=True).get(pk=participant.pk)
    # The reason is kept for good, and "asked by the family of …" is an easy slip to make.
    parts = [part for part in re.findall(r"\w+", participant.name) if len(part) > 2]
    if words := [re.escape(word) for word in [participant.name, participant.room, *parts] if word]:
        reason = re.sub(rf"(?<!\w)({'|'.join(words)})(?!\w)", "[erased]", reason, flags=re.IGNORECASE)
    participant.name = participant.room = ""
    participant.save()
    changes = [{"field": field, "private": True} for field in PRIVATE]
    trail.record(AuditAction.PARTICIPANT_ERASED, participant, by=by, reason=reason, changes=changes)


def clear_old_copies() -> bool:
    """Drop earlier states of rows from SQLite's file and its log. False if the database was too busy."""
    if connection.vendor != "sqlite":
        return True
    try:
        with connection.cursor() as cursor:
            # secure_delete misses the copies that rows leave behind when they move between pages.
            cursor.execute("VACUUM")
            busy, *_ = cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
    except OperationalError:
        return False
    return not busy
