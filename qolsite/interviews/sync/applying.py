"""Applying a tablet's changes to one form: all of them or none, and each at most once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import connection, transaction

from instruments import AnswerError
from instruments.answers import clean_text
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.interviews import lifecycle, storage
from qolsite.interviews.access import lock
from qolsite.interviews.models import Flag, InstrumentVersion, InterviewSession, Receipt, Status, Wording
from qolsite.interviews.recording import Change, record_locked, validated
from qolsite.interviews.storage import Content, from_json, to_json
from qolsite.interviews.sync.envelope import Entry, Envelope, Finish, Queued, Start
from qolsite.participants.models import Participant, Visit

UNAWARE = "Started offline, on a tablet that did not know of the other form."


class ChangeRefused(Refusal):
    """One change that will never be taken. The tablet sets it aside and sends the others again."""

    def __init__(self, message: str, change: Queued) -> None:
        super().__init__(message)
        self.change = change.id


@contextmanager
def _blaming(change: Queued) -> Iterator[None]:
    try:
        yield
    except (Refusal, AnswerError) as error:
        raise ChangeRefused(str(error), change) from None


def snapshot(session: InterviewSession, content: Content) -> dict[str, Any]:
    """A form's state, as a tablet holds it."""
    return {
        "revision": session.revision,
        "status": session.status,
        "conflict": bool(session.flags & Flag.CONFLICT),
        "answers": {name: to_json(answer) for name, answer in content.sheet.answers.items()},
        "notes": {name: note for name, note in content.notes.items() if note},
    }


@transaction.atomic
def apply(envelope: Envelope, *, by: User, handed_over: bool = False) -> dict[str, Any]:
    session = lock(envelope.form) or _start(envelope, by)
    require(by, Permission.INTERVIEW, session.site_id)
    fresh = _not_yet_applied(session, envelope.changes)
    content = None
    for are_entries, run in groupby(fresh, lambda change: isinstance(change, Entry)):
        if are_entries:
            changes = [
                _change(session, entry, envelope.is_residents(entry, handed_over))
                for entry in run
                if isinstance(entry, Entry)
            ]
            content = record_locked(session, changes, by=by, queued=True).content
            continue
        for change in run:
            if isinstance(change, Start) and change.participant != session.participant_id:
                raise PermissionDenied
            if isinstance(change, Finish) and session.is_open:
                content = content or storage.load(session)
                _finish(session, content, envelope, change, by, envelope.is_residents(change, handed_over))
    storage.upsert(
        Receipt, session.pk, ["change", "digest"], [(change.id, change.digest()) for change in fresh]
    )
    return snapshot(session, content or storage.load(session))


def _start(envelope: Envelope, by: User) -> InterviewSession:
    change = envelope.changes[0] if envelope.changes else None
    if not isinstance(change, Start):
        raise PermissionDenied
    participant = Participant.objects.select_related("site").filter(pk=change.participant).first()
    version = (
        InstrumentVersion.objects.filter(pk=change.version).values_list("instrument_id", flat=True).first()
    )
    known_wording = (
        not change.wording or Wording.objects.filter(pk=change.wording, instrument_id=version).exists()
    )
    if not (participant and version and known_wording):
        raise PermissionDenied
    lifecycle.start(
        participant,
        change.version,
        wording=change.wording,
        visit=Visit.objects.filter(pk=change.visit).first() if change.visit else None,
        mode=change.mode,
        at=envelope.when(change.at),
        repeat_reason=clean_text(change.reason[:1000]) or UNAWARE,
        session_id=envelope.form,
        by=by,
    )
    session = lock(envelope.form)
    assert session
    return session


def _finish(
    session: InterviewSession,
    content: Content,
    envelope: Envelope,
    change: Finish,
    by: User,
    by_resident: bool,
) -> None:
    """A Finish that no longer stands is acknowledged, and leaves the form open for staff to look at."""
    if (by_resident and content.sheet.gaps()) or _predates_return(session, envelope, change):
        return
    with _blaming(change):
        reason, at = clean_text(change.reason), max(envelope.when(change.at), session.started_at)
        lifecycle.finish_locked(session, content, by=by, reason=reason, at=at)


def _predates_return(session: InterviewSession, envelope: Envelope, change: Finish) -> bool:
    """By revision or, where a released tablet or server left none, by age. An unknown age counts as old."""
    if session.status != Status.RETURNED:
        return False
    returned = AuditEvent.objects.filter(session_id=session.pk, action="form.returned").order_by("id").last()
    if returned is None:
        return False
    if change.revision is not None and "revision" in returned.changes[0]:
        return bool(change.revision < returned.changes[0]["revision"])
    return envelope.age(change.at) is None or envelope.when(change.at) < returned.at


def _not_yet_applied(session: InterviewSession, changes: Sequence[Queued]) -> list[Queued]:
    if not changes:
        return []
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT change, digest FROM {Receipt._meta.db_table} "
            f"WHERE session_id = %s AND change IN ({', '.join(['%s'] * len(changes))})",
            [storage.db_id(session.pk), *(change.id for change in changes)],
        )
        known = dict(cursor.fetchall())
    fresh = []
    for change in changes:
        if change.id not in known:
            known[change.id] = change.digest()
            fresh.append(change)
        elif known[change.id] != change.digest():
            raise ChangeRefused("Another change was sent under the same id.", change)
    return fresh


def _change(session: InterviewSession, entry: Entry, by_resident: bool) -> Change:
    with _blaming(entry):
        change = Change(
            entry.item, from_json(entry.new), from_json(entry.old), entry.kind == "note", by_resident
        )
        return validated(session.instrument, change)
