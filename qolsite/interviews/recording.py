"""The one way in for an answer, whether from a page, a tablet's queue, a correction or an import."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from instruments import Answer, AnswerError, Instrument, score
from instruments.answers import clean, clean_text
from instruments.logic import State
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.base.refusal import Refusal, required
from qolsite.interviews import flags, storage
from qolsite.interviews.access import locked
from qolsite.interviews.models import Conflict, InterviewSession, Mode, Status
from qolsite.interviews.storage import Content, to_json


class Locked(Refusal):
    """The form is signed or voided. An attempt to change its answers is itself worth a line in the trail."""


class Unchecked(Enum):
    ANY = "any"


@dataclass(frozen=True)
class Change:
    item: str
    new: Any
    old: Answer | Unchecked = Unchecked.ANY
    """The value that its author saw. If the stored one differs, the change is kept as a conflict."""
    is_note: bool = False


@dataclass
class Outcome:
    content: Content
    entries: list[trail.Entry] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)


def record(
    session: InterviewSession,
    changes: Sequence[Change],
    *,
    by: User,
    reason: str = "",
) -> Outcome:
    """Store all of the changes or none, with their scores and their audit row."""
    try:
        with locked(session) as current:
            return record_locked(current, changes, by=by, reason=reason)
    except Locked:
        trail.record("change.refused", session, by=by, reason=reason)
        raise


def record_locked(
    session: InterviewSession,
    changes: Sequence[Change],
    *,
    by: User,
    reason: str = "",
    queried: Collection[str] = (),
    queued: bool = False,
) -> Outcome:
    """`record`, for a caller that holds the session's lock.

    A change to a completed form needs a reason, and a coordinator unless its item is `queried`.
    The author of `queued` changes has left the bedside, so what no longer fits is held instead of refused.
    """
    require(by, Permission.INTERVIEW, session.site_id)
    cleaned = [validated(session.instrument, change) for change in changes]
    late = queued and not session.is_open
    if not late:
        reason = _authorise(session, cleaned, by, reason, queried)
    outcome = Outcome(storage.load(session))
    for change in cleaned:
        if cause := _apply(session, change, outcome, late=late, queued=queued):
            offered = to_json(change.new)
            outcome.conflicts.append(
                Conflict(
                    session=session, item=change.item, is_note=change.is_note, offered=offered, cause=cause
                )
            )
    if outcome.entries or outcome.conflicts:
        _store(session, outcome, by, reason)
    return outcome


def validated(instrument: Instrument, change: Change) -> Change:
    item = instrument.items.get(change.item)
    if item is None:
        raise Refusal(f"{instrument.short_title} has no item '{change.item[:40]}'.")
    try:
        new = (clean_text(change.new or "") or None) if change.is_note else clean(item, change.new)
    except AnswerError as error:
        raise Refusal(f"Question {item.number}: {error}.") from None
    return change if new is change.new else Change(change.item, new, change.old, change.is_note)


def refuse_if_locked(session: InterviewSession) -> None:
    if session.status == Status.APPROVED:
        raise Locked("This form is approved and locked. A coordinator can reopen it.")
    if session.status == Status.VOIDED:
        raise Locked("This form is voided and can no longer be changed.")


def _authorise(
    session: InterviewSession, changes: list[Change], by: User, reason: str, queried: Collection[str]
) -> str:
    """Check that this user may make these changes now, and give the reason to record."""
    refuse_if_locked(session)
    items = {change.item for change in changes}
    if items & session.instrument.coordinator_items:
        require(by, Permission.REVIEW, session.site_id)
    if session.status == Status.COMPLETED:
        reason = required(reason, "This form is completed, so a change needs a reason.")
        if not items <= set(queried):
            require(by, Permission.REVIEW, session.site_id)
    if session.status == Status.RETURNED and not reason:
        return f"Returned: {session.status_reason}"
    return reason


def _apply(
    session: InterviewSession, change: Change, outcome: Outcome, *, late: bool, queued: bool
) -> str | None:
    """Make one change in memory, or give the cause that holds it back."""
    sheet, notes = outcome.content.sheet, outcome.content.notes
    stored = notes.get(change.item) if change.is_note else sheet.answers.get(change.item)
    if change.new == stored:
        return None
    if late:
        return Conflict.Cause.LATE
    if change.old is not Unchecked.ANY and change.old != stored:
        return Conflict.Cause.STALE
    if change.is_note:
        notes[change.item] = change.new or ""
        outcome.entries.append(trail.change(change.item, stored, change.new) | {"note": True})
        return None
    # A file may answer a follow-up whose gate is blank; a form never shows one.
    undecided = sheet.states[change.item] is State.UNDECIDED
    if not sheet.shows(change.item) and not (undecided and session.mode == Mode.IMPORT):
        if queued or change.old is not Unchecked.ANY:
            return Conflict.Cause.RULED_OUT
        raise Refusal(
            f"Question {sheet.instrument.items[change.item].number} is not asked, as the answers stand."
        )
    outcome.entries.append({"field": change.item, "old": to_json(stored), "new": to_json(change.new)})
    for item_id, answer in sheet.set(change.item, change.new).items():
        outcome.entries.append(trail.change(item_id, to_json(answer), None) | {"withdrawn": True})
    return None


def _store(session: InterviewSession, outcome: Outcome, by: User, reason: str) -> None:
    content = outcome.content
    scores = score(session.scoring, content.sheet.answers)
    if outcome.entries:
        storage.save_responses(session, content, dict.fromkeys(entry["field"] for entry in outcome.entries))
        storage.save_scores(session, scores)
        trail.record("answers.saved", session, by=by, reason=reason, changes=outcome.entries)
    if outcome.conflicts:
        for conflict in outcome.conflicts:
            conflict.by_id = by.pk
        Conflict.objects.bulk_create(outcome.conflicts)
        held = [
            {"field": c.item, "new": c.offered, "held": c.cause, "note": c.is_note} for c in outcome.conflicts
        ]
        trail.record("answers.held", session, by=by, changes=held)
    session.revise(**flags.assess(session, content.sheet, scores, new_conflict=bool(outcome.conflicts)))
