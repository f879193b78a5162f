"""Which rows of a file are forms that the study has already."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from instruments import Answer, Missing
from instruments.tables import AnswerTable
from qolsite.exchange.importing.plan import Plan
from qolsite.interviews import storage
from qolsite.interviews.models import InterviewSession, Status
from qolsite.participants.models import Participant, Visit

BATCH = 400
REPLACING = "An import overwrites nothing: correct the file or the form, or void the form first."


@dataclass
class Form:
    row: int
    participant: Participant
    visit: Visit | None
    date: date
    answers: dict[str, Answer]
    label: str | None
    """The row's `session`, which tells apart two forms of one day."""
    id: UUID | None = None
    repeats: bool = False

    def is_at(self, session: InterviewSession) -> bool:
        visit = self.visit.name if self.visit else None
        stored = session.visit.name if session.visit else None
        return (self.participant.pk, self.date, visit) == (session.participant_id, session.date, stored)


def batches(values: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (values[start : start + BATCH] for start in range(0, len(values), BATCH))


class Matching:
    def __init__(self, instrument_id: str, file: AnswerTable, plan: Plan[Form]) -> None:
        self.instrument_id, self.file, self.plan = instrument_id, file, plan
        self.voided: list[int] = []

    def sort(self, forms: list[Form]) -> None:
        """Each form becomes new, present or a problem."""
        by_participant = defaultdict(list)
        for form in forms:
            by_participant[form.participant.pk].append(form)
        for participants in batches(list(by_participant)):
            self._sort_batch([form for pk in participants for form in by_participant[pk]], participants)
        self.plan.new.sort(key=lambda form: form.row)
        self.plan.warn(self.voided, "the study has this form as voided, and it stays so.")
        repeats = [form.row for form in self.plan.new if form.repeats]
        self.plan.warn(repeats, "the participant has another form for this visit, so this is a repeat.")

    def _sort_batch(self, forms: list[Form], participants: Sequence[int]) -> None:
        sessions = InterviewSession.objects.select_related("visit")
        stored = list(sessions.filter(instrument_id=self.instrument_id, participant__in=participants))
        named = sessions.in_bulk([form.id for form in forms if form.id])
        days = {(form.participant.pk, form.date) for form in forms}
        near = [session for session in stored if (session.participant_id, session.date) in days]
        self.contents = {pk: c for part in batches(near) for pk, c in storage.load_many(part).items()}
        unnamed = defaultdict(list)
        for session in near:
            if session.pk not in named:
                unnamed[session.participant_id, session.date].append(session)
        visited = {(s.participant_id, s.visit.name) for s in stored if s.visit and s.status != Status.VOIDED}

        unmatched = []
        for form in forms:
            own = named.get(form.id) if form.id else None
            if own and own.instrument_id == self.instrument_id and self._settled_by(own, form):
                continue
            if own:
                form.id = None
            if not self._claim(form, unnamed[form.participant.pk, form.date]):
                unmatched.append(form)
        # Only now is it known which stored forms no row accounts for.
        for form in unmatched:
            if not self._clashes(form, unnamed[form.participant.pk, form.date]):
                if form.visit:
                    form.repeats = (form.participant.pk, form.visit.name) in visited
                    visited.add((form.participant.pk, form.visit.name))
                self.plan.new.append(form)

    def _settled_by(self, session: InterviewSession, form: Form) -> bool:
        """Compare a row with the form that its `session` names. A voided form may be replaced."""
        if form.is_at(session) and not self._differences(form, session):
            self._count(form, session)
        elif session.status == Status.VOIDED:
            return False
        elif form.is_at(session):
            self._refuse(form, session)
        else:
            message = (
                "this is a form with another participant, date or visit. For a new form, empty the cell."
            )
            self.plan.refuse(form.row, "session", message)
        return True

    def _claim(self, form: Form, sessions: list[InterviewSession]) -> bool:
        for session in sorted(sessions, key=lambda session: session.status == Status.VOIDED):
            if form.is_at(session) and not self._differences(form, session):
                sessions.remove(session)
                self._count(form, session)
                return True
        return False

    def _clashes(self, form: Form, sessions: list[InterviewSession]) -> bool:
        for session in sessions:
            if session.status == Status.VOIDED:
                continue
            if form.is_at(session):
                self._refuse(form, session)
                return True
            if not (form.visit and session.visit) and not self._differences(form, session):
                where = f"the visit {session.visit}" if session.visit else "no visit"
                message = f"the study has these answers for this day already, with {where}. Give the same."
                self.plan.refuse(form.row, "visit", message)
                return True
        return False

    def _count(self, form: Form, session: InterviewSession) -> None:
        self.plan.present += 1
        if session.status == Status.VOIDED:
            self.voided.append(form.row)

    def _refuse(self, form: Form, session: InterviewSession) -> None:
        for name in self._differences(form, session):
            message = (
                f"participant {form.participant} has a form of {form.date.day} {form.date:%b %Y} already, "
                f"and its answer differs. {REPLACING}"
            )
            self.plan.refuse(form.row, self.file.table.name(self.file.item_columns[name]), message)

    def _differences(self, form: Form, session: InterviewSession) -> list[str]:
        sheet = self.contents[session.pk].sheet

        def may_be_blank(name: str) -> bool:
            """Exports leave out text and reasons, and a coordinator's section is filled in later."""
            stored = sheet.answers[name]
            return isinstance(stored, str | Missing) or name in sheet.instrument.coordinator_items

        return [
            name
            for name in self.file.item_columns
            if form.answers.get(name) != sheet.answers.get(name)
            and (name in form.answers or not may_be_blank(name))
        ]
