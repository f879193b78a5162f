"""Where each resident stands with each visit. The database works it out, so lists can be paged."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from datetime import date, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, TextChoices, Value, When
from django.utils import timezone

from qolsite.accounts.models import Site
from qolsite.base.tally import Tally
from qolsite.interviews.models import InterviewSession, Questionnaire
from qolsite.interviews.models.sessions import FINISHED
from qolsite.participants.models import MissedVisit, Participant, Visit


class State(TextChoices):
    DONE = "done"
    DUE = "due"
    OVERDUE = "overdue"
    MISSED = "missed"
    UPCOMING = "upcoming"
    ENDED = "ended"


TO_DO = (State.DUE, State.OVERDUE)
EXPECTED = (State.DONE, *TO_DO, State.MISSED)


def nearest_visit(visits: Iterable[Visit], day: int) -> Visit:
    """The visit that is planned closest to that day from enrolment."""
    return min(visits, key=lambda visit: abs(visit.day - day))


def _found_in(rows: QuerySet[Any]) -> Q:
    """Looks each participant up, so that one home's page takes no longer in a large study."""
    return Q(Exists(rows.filter(participant=OuterRef("pk"))))


def _listed_in(rows: QuerySet[Any]) -> Q:
    """The same test, from one list for the whole study, which is quicker when everyone is counted."""
    return Q(pk__in=rows.values("participant"))


class Schedule:
    """The study's visits as of now. One with no instrument asks for nothing, and is left out.

    An instrument that is no longer in use stays due, since only its form can make a visit done.
    """

    def __init__(self) -> None:
        visits = list(Visit.objects.all())
        known = Questionnaire.objects.in_bulk() if visits else {}
        self.due = {v.pk: [known[name] for name in v.instruments if name in known] for v in visits}
        self.visits = {visit.pk: visit for visit in visits if self.due[visit.pk]}
        self._zones: dict[date, list[str]] = defaultdict(list)
        if self.visits:
            now = timezone.now()
            for zone in Site.objects.order_by().values_list("time_zone", flat=True).distinct():
                self._zones[now.astimezone(ZoneInfo(zone)).date()].append(zone)

    def rows(
        self,
        participants: QuerySet[Participant],
        *,
        states: Collection[str] = (),
        visit: Visit | None = None,
        shape: Callable[[Any], Any] = lambda rows: rows,
    ) -> Any:
        """Each participant once for each visit, with `visit_id`, `visit_day` and `state`.

        A union cannot be filtered or grouped afterwards, so `shape` is applied to each visit's part.
        """
        parts = []
        for each in self.visits.values():
            if visit in (None, each):
                part = participants.order_by().annotate(
                    visit_id=Value(each.pk), visit_day=Value(each.day), state=self._state(each, _found_in)
                )
                parts.append(shape(part.filter(state__in=states) if states else part))
        if not parts:
            nothing = Value(0)
            return shape(participants.none().annotate(visit_id=nothing, visit_day=nothing, state=nothing))
        return parts[0].union(*parts[1:], all=True) if parts[1:] else parts[0]

    def state_by_visit(self) -> dict[int, Case]:
        """A participant's state at each visit, as expressions to group a whole study by."""
        return {pk: self._state(visit, _listed_in) for pk, visit in self.visits.items()}

    def tallies(self) -> dict[str, Tally]:
        """Annotations that count a group's states at each visit. Deprecated: group by `state_by_visit`."""
        return {f"visit_{pk}": Tally(state) for pk, state in self.state_by_visit().items()}

    def states_of(self, participant: Participant) -> Iterable[tuple[int, str]]:
        """Visit ids with their states, in the schedule's order."""
        alone = Participant.objects.filter(pk=participant.pk)
        states = dict(self.rows(alone, shape=lambda rows: rows.values_list("visit_id", "state")))
        return [(pk, states[pk]) for pk in self.visits]

    def _state(self, visit: Visit, has: Callable[[QuerySet[Any]], Q]) -> Case:
        """The first rule that holds. So what was done or missed stays so after a resident leaves."""
        finished = InterviewSession.objects.filter(visit=visit, status__in=FINISHED)
        done = Q(*(has(finished.filter(instrument_id=due.pk)) for due in self.due[visit.pk]))
        missed = has(MissedVisit.objects.filter(visit=visit))
        return Case(
            When(done, then=Value(State.DONE.value)),
            When(missed, then=Value(State.MISSED.value)),
            When(~Q(status=Participant.Status.ACTIVE), then=Value(State.ENDED.value)),
            When(self._past_day(visit.day + visit.days_late), then=Value(State.OVERDUE.value)),
            When(self._past_day(visit.day - visit.days_early - 1), then=Value(State.DUE.value)),
            default=Value(State.UPCOMING.value),
        )

    def _past_day(self, day: int) -> Q:
        """That day from enrolment is over, by the clock of the resident's own site."""
        past = Q(pk__in=[])
        for today, zones in self._zones.items():
            here = Q(site__time_zone__in=zones) if len(self._zones) > 1 else Q()
            past |= here & Q(enrolled_on__lt=today - timedelta(day))
        return past


def likely_visits(participants: QuerySet[Participant] | Iterable[Participant]) -> dict[int, int | None]:
    """By participant: the visit that is due, or else the last that is overdue, or else the nearest in time.

    It is None where the study has no visits. The number of queries does not grow with the participants.
    """
    if not isinstance(participants, QuerySet):
        participants = Participant.objects.filter(pk__in=[participant.pk for participant in participants])
    enrolled = list(participants.values_list("pk", "enrolled_on", "site__time_zone"))
    visits = list(Visit.objects.all())
    if not visits:
        return {pk: None for pk, _, _ in enrolled}
    to_do = Schedule().rows(
        participants, states=TO_DO, shape=lambda rows: rows.values_list("pk", "visit_id", "state")
    )
    states = {(pk, visit): state for pk, visit, state in to_do}
    now = timezone.now()

    def likely(pk: int, enrolled_on: date, zone: str) -> int:
        due, overdue = ([v.pk for v in visits if states.get((pk, v.pk)) == state] for state in TO_DO)
        day = (now.astimezone(ZoneInfo(zone)).date() - enrolled_on).days
        return (due or overdue[-1:] or [nearest_visit(visits, day).pk])[0]

    return {row[0]: likely(*row) for row in enrolled}
