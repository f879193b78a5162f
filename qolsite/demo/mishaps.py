"""What goes wrong in a study after the interviews, so that the demo shows every flag and state."""

from datetime import timedelta

from qolsite.accounts.models import User
from qolsite.demo import plan
from qolsite.interviews import recording, storage
from qolsite.interviews.models import InterviewSession, Status
from qolsite.participants import actions, visit_actions
from qolsite.participants.models import Participant, Visit
from qolsite.review import queries


def in_review(interviewer: User, coordinator: User) -> None:
    waiting = InterviewSession.objects.filter(status=Status.COMPLETED, instrument_id=plan.RESUMABLE, flags=0)
    mishaps = [_no_consent, _late, _conflict, _asked, _replied, _closed, _early, _gap, _left]
    for mishap, session in zip(mishaps, waiting.order_by("visit__day", "-started_at"), strict=False):
        mishap(session, interviewer, coordinator)


def _no_consent(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    actions.edit(session.participant, by=interviewer, consent_date=None)


def _late(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    earlier = session.participant.enrolled_on - timedelta(30)
    actions.edit(session.participant, by=interviewer, enrolled_on=earlier, consent_date=earlier)


def _early(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    actions.edit(session.participant, by=interviewer, consent_date=session.date + timedelta(1))


def _gap(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    change = recording.Change(_first_item(session), None)
    recording.record(session, [change], by=coordinator, reason="The answer was a relative's.")


def _left(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    left_on = max(session.date - timedelta(1), session.participant.enrolled_on)
    actions.edit(session.participant, by=interviewer, status=Participant.Status.WITHDRAWN, left_on=left_on)


def _conflict(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    item = next(iter(session.instrument.items.values()))
    stored = storage.load(session).sheet.answers.get(item.id)
    seen, other = [option.code for option in item.options if option.code != stored][:2]
    recording.record(
        session, [recording.Change(item.id, other, old=seen)], by=coordinator, reason="Misheard."
    )


def _first_item(session: InterviewSession) -> str:
    return next(iter(session.instrument.items))


def _asked(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    text = "This does not fit the next answer. Is it what the resident said?"
    queries.ask(session, _first_item(session), by=coordinator, text=text)


def _replied(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    _asked(session, interviewer, coordinator)
    queries.reply(session, _first_item(session), by=interviewer, text="Yes. I asked twice.")


def _closed(session: InterviewSession, interviewer: User, coordinator: User) -> None:
    _replied(session, interviewer, coordinator)
    last = session.queries.get().messages.latest("pk")
    queries.close(session, _first_item(session), by=coordinator, seen=last.pk)


def on_the_schedule(visit: Visit, interviewer: User) -> None:
    """Of those whose visit never took place, three have left and one missed it. The rest are overdue."""
    absent = (
        participant
        for participant in Participant.objects.exclude(sessions__visit=visit).select_related("site")
        if visit.window(participant.enrolled_on)[1] < participant.site.today()
    )
    for status, participant in zip(Participant.Status.values, absent, strict=False):
        if status == Participant.Status.ACTIVE:
            visit_actions.miss_visit(
                participant, visit, by=interviewer, reason="In hospital for the whole window."
            )
        else:
            actions.edit(participant, by=interviewer, status=status, left_on=participant.site.today())
