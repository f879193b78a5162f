"""The one way in for an answer, whether from a page, a tablet's queue, a correction or an import."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

from instruments import Answer, AnswerError, Instrument, score
from instruments.answers import clean, clean_text
from instruments.logic import State
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import Refusal, required, storable
from qolsite.interviews import flags, storage
from qolsite.interviews.access import locked
from qolsite.interviews.disputes import Disputes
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
    by_resident: bool = False
    unseen: tuple[Any, ...] = ()
    """As JSON, what its tablet's earlier changes may have stored while it could not show them."""
    is_recovered: bool = False
    """It comes from a tablet's copy of what a restore lost."""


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
    reason = storable(reason)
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
    outcome, disputes = Outcome(storage.load(session)), Disputes(session, by)
    by_resident = False
    for change in cleaned:
        slot, stored = (change.item, change.is_note), outcome.content.value(change.item, change.is_note)
        is_stale = change.old is not Unchecked.ANY and change.old != stored
        if is_stale and to_json(stored) in change.unseen:
            is_stale = disputes.is_a_colleagues(slot)
        if change.new == stored:
            if queued:
                disputes.agree(slot, stored, by_chance=is_stale)
        elif late:
            disputes.hold(slot, change.new, Conflict.Cause.LATE)
        elif is_stale or (queued and disputes.contests(slot, stored)):
            cause = Conflict.Cause.RECOVERED if change.is_recovered else Conflict.Cause.STALE
            disputes.hold(slot, change.new, cause)
        elif _is_ruled_out(session, change, outcome.content, queued=queued):
            disputes.hold(slot, change.new, Conflict.Cause.RULED_OUT)
        else:
            outcome.entries += _apply(change, stored, outcome.content)
            by_resident |= change.by_resident
            if queued:
                disputes.supersede(slot, change.new)
    outcome.conflicts = disputes.held
    if by_resident:
        _become_self_administered(session, by)
    _store(session, outcome, disputes, by, reason)
    return outcome


def validated(instrument: Instrument, change: Change) -> Change:
    item = instrument.items.get(change.item)
    if item is None:
        raise Refusal(f"{instrument.short_title} has no item '{change.item[:40]}'.")

    def as_stored(raw: Any) -> Answer:
        return (clean_text(raw or "") or None) if change.is_note else clean(item, raw)

    try:
        new, old = as_stored(change.new), change.old
    except AnswerError as error:
        raise Refusal(f"Question {item.number}: {error}.") from None
    if isinstance(old, str | float):
        # A tablet names what was typed, such as "" for a note that was cleared.
        with suppress(AnswerError):
            old = as_stored(old)
    return change if new is change.new and old is change.old else replace(change, new=new, old=old)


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
    reason = storable(reason)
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


def _is_ruled_out(session: InterviewSession, change: Change, content: Content, *, queued: bool) -> bool:
    """Whether another answer has closed the question. An author who names no old value is refused."""
    sheet = content.sheet
    # A file may answer a follow-up whose gate is blank; a form never shows one.
    from_a_file = sheet.states[change.item] is State.UNDECIDED and session.mode == Mode.IMPORT
    if change.is_note or sheet.shows(change.item) or from_a_file:
        return False
    if queued or change.old is not Unchecked.ANY:
        return True
    raise Refusal(
        f"Question {sheet.instrument.items[change.item].number} is not asked, as the answers stand."
    )


def _apply(change: Change, stored: Answer, content: Content) -> list[trail.Entry]:
    """Make one change in memory."""
    if change.is_note:
        content.notes[change.item] = change.new or ""
        return [trail.change(change.item, stored, change.new) | {"note": True}]
    entries = [{"field": change.item, "old": to_json(stored), "new": to_json(change.new)}]
    for item_id, answer in content.sheet.set(change.item, change.new).items():
        entries.append(trail.change(item_id, to_json(answer), None) | {"withdrawn": True})
    return entries


def _become_self_administered(session: InterviewSession, by: User) -> None:
    """The mode is what happened, so it follows the resident's first answer and not the hand-over."""
    if session.mode != Mode.SELF and "self" in session.instrument.modes:
        changes = [trail.change("mode", session.mode, Mode.SELF)]
        session.revise(mode=Mode.SELF)
        trail.record(
            AuditAction.FORM_AMENDED, session, by=by, reason="The resident answered.", changes=changes
        )


def _store(session: InterviewSession, outcome: Outcome, disputes: Disputes, by: User, reason: str) -> None:
    content = outcome.content
    if outcome.entries:
        storage.save_responses(session, content, dict.fromkeys(entry["field"] for entry in outcome.entries))
        trail.record(AuditAction.ANSWERS_SAVED, session, by=by, reason=reason, changes=outcome.entries)
    disputes.save()
    if outcome.entries or disputes.events:
        scores = score(session.scoring, content.sheet.answers)
        if outcome.entries:
            storage.save_scores(session, scores)
        session.revise(**flags.assess(session, content.sheet, scores, new_conflict=bool(outcome.conflicts)))
