"""A resident's visit as the pages show it: its window, its state and what is still to give."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import F, QuerySet
from django.db.models.functions import Length

from qolsite.interviews.models import InterviewSession, Questionnaire, Status
from qolsite.interviews.models.sessions import FINISHED
from qolsite.interviews.schedule import TO_DO, Schedule, State
from qolsite.participants.models import MissedVisit, Participant, Visit


@dataclass
class Appointment:
    participant: Participant
    visit: Visit
    state: State
    to_give: list[Questionnaire]
    begun: list[Questionnaire]
    missed_because: str

    @property
    def window(self) -> tuple[date, date]:
        return self.visit.window(self.participant.enrolled_on)

    @property
    def is_to_do(self) -> bool:
        return self.state in TO_DO

    @property
    def not_in_use(self) -> list[Questionnaire]:
        """Those still to give that nobody can start."""
        return [questionnaire for questionnaire in self.to_give if not questionnaire.in_use]


def listed(
    schedule: Schedule,
    participants: QuerySet[Participant],
    states: Collection[str] = (),
    visit: Visit | None = None,
    *,
    by_room: bool = False,
) -> Any:
    """Rows to page. Rooms are text, and room 9 comes before room 12."""
    named = participants.select_related(None).annotate(site_name=F("site__name"), room_length=Length("room"))
    order = ["site_name", *(["room_length", "room"] if by_room else []), "number", "visit_day", "visit_id"]
    return schedule.rows(named, states=states, visit=visit).order_by(*order)


def of_rows(schedule: Schedule, rows: Iterable[Any]) -> list[Appointment]:
    return _described(schedule, [(row, row.visit_id, row.state) for row in rows])


def of_participant(participant: Participant) -> list[Appointment]:
    schedule = Schedule()
    return _described(schedule, [(participant, *pair) for pair in schedule.states_of(participant)])


def _described(schedule: Schedule, rows: list[tuple[Participant, int, str]]) -> list[Appointment]:
    residents = {participant.pk for participant, _, _ in rows}
    forms = InterviewSession.objects.filter(participant__in=residents).exclude(status=Status.VOIDED)
    finished: dict[tuple[Any, ...], bool] = {}
    for *key, status in forms.values_list("participant", "visit", "instrument_id", "status"):
        finished[tuple(key)] = finished.get(tuple(key), False) or status in FINISHED
    missed = MissedVisit.objects.filter(participant__in=residents)
    reasons = {(mark.participant_id, mark.visit_id): mark.reason for mark in missed}
    return [
        Appointment(
            participant,
            schedule.visits[visit],
            State(state),
            to_give=[due for due in schedule.due[visit] if (participant.pk, visit, due.pk) not in finished],
            begun=[
                due for due in schedule.due[visit] if not finished.get((participant.pk, visit, due.pk), True)
            ],
            missed_because=reasons.get((participant.pk, visit), ""),
        )
        for participant, visit, state in rows
    ]
