"""What stands between a completed form and its signature."""

from collections.abc import Iterator

from instruments import Item
from instruments.logic import Sheet
from qolsite.accounts.models import Study, User
from qolsite.interviews.models import InterviewSession
from qolsite.review import authorship
from qolsite.review.queries import UNCLOSED


def needs_second_person(session: InterviewSession, by: User, study: Study) -> bool:
    """Nobody signs their own interview, unless the study allows it."""
    return session.interviewer_id == by.pk and not study.allow_self_signing


def _own_work(session: InterviewSession, sheet: Sheet, by: User) -> str:
    if session.interviewer_id == by.pk:
        return "This is your own interview"
    if authorship.took_part(session, by):
        return "Answering or finishing this form made it your own interview"
    return "You corrected most of this form" if authorship.rewrote(session, sheet, by) else ""


def left_for_coordinator(sheet: Sheet) -> list[Item]:
    """Required items of the coordinator's sections with neither an answer nor a reason for none."""
    instrument = sheet.instrument
    items = (item for item in instrument.items.values() if item.id in instrument.coordinator_items)
    return [
        item for item in items if not item.optional and sheet.shows(item.id) and item.id not in sheet.answers
    ]


def obstacles(session: InterviewSession, sheet: Sheet, by: User) -> Iterator[str]:
    """Each reason why this user cannot sign the form yet, in words for them."""
    if not Study.current().allow_self_signing and (cause := _own_work(session, sheet, by)):
        yield (
            f"{cause}, so another coordinator must sign it. "
            "For a study run by one person, an administrator can allow this under Manage, Settings."
        )
    if session.conflicts.filter(resolved_at=None).exists():
        yield "This form has an unresolved conflict. Choose between the two answers first."
    if queried := [query.number for query in session.queries.filter(state__in=UNCLOSED)]:
        yield f"Close the open queries first. They are on: {', '.join(queried)}."
    if items := left_for_coordinator(sheet):
        yield f"Fill in the coordinator's section first. Still open: {', '.join(i.number for i in items)}."
