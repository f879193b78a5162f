"""The study's figures."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Count, Q

from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, scoped, sites_for
from qolsite.dashboards import enrolment
from qolsite.interviews.models import InterviewSession, Questionnaire, Status
from qolsite.interviews.models.sessions import FINISHED
from qolsite.interviews.schedule import EXPECTED, Schedule, State
from qolsite.participants.models import Participant

ITEMS_SHOWN = 8
BAR_LENGTH = 550

StateCounts = Counter[tuple[int | None, int, str]]
"""Residents by site, visit and state. The site None holds the total."""


class Progress:
    """For the user's sites, or for one of them. Only the sites in `shown` get a row of their own."""

    def __init__(self, user: User, site: Site | None, shown: Sequence[Site]) -> None:
        self.site, self.shown = site, shown
        self.schedule = Schedule()
        self.residents, self.forms = Participant.objects.order_by(), InterviewSession.objects.all()
        # Whoever sees every site has the most to count, and needs no check of each row's site.
        if Site.objects.exclude(pk__in=sites_for(user, Permission.EXPORT)).exists():
            self.residents = scoped(self.residents, user, Permission.EXPORT)
            self.forms = scoped(self.forms, user, Permission.EXPORT)
        if site:
            self.residents = self.residents.filter(site=site)
            self.forms = self.forms.filter(site=site)

    def figures(self) -> dict[str, Any]:
        periods = enrolment.periods(self._enrolled_by_month())
        enrolled, states = self._resident_counts()
        backlog, waiting = self._form_counts()
        visits = self._visit_rows(states)
        return {
            "anyone_enrolled": bool(enrolled or any(backlog.values())),
            "enrolled": enrolled.total(),
            "overdue": sum(row["counts"][State.OVERDUE] for row in visits),
            "bars": enrolment.bars(periods),
            "periods": periods,
            "states": list(State),
            "visits": visits,
            "sites": self._site_rows(enrolled, states, waiting),
            "backlog": backlog,
            "unanswered": self._unanswered(),
        }

    def _enrolled_by_month(self) -> Counter[str]:
        # By day, because SQLite would call Python for each resident's TruncMonth.
        by_month: Counter[str] = Counter()
        for day, count in self.residents.values_list("enrolled_on").annotate(count=Count("*")):
            by_month[f"{day.year:04}-{day.month:02}"] += count
        return by_month

    def _resident_counts(self) -> tuple[Counter[int], StateCounts]:
        """How many each site has enrolled, and where they stand with each visit."""
        state_at = self.schedule.state_by_visit()
        groups = self.residents.values_list("site", *state_at.values()).annotate(count=Count("*"))
        enrolled: Counter[int] = Counter()
        by_state: StateCounts = Counter()
        for site, *states, count in groups:
            enrolled[site] += count
            for visit, state in zip(state_at, states, strict=True):
                by_state[site, visit, state] += count
                by_state[None, visit, state] += count
        return enrolled, by_state

    def _form_counts(self) -> tuple[dict[str, int], Counter[int]]:
        """The forms of each status, and those that wait for review at each site."""
        groups = self.forms.values_list("site", "status").annotate(
            count=Count("*"), flagged=Count("flag_count", filter=Q(flag_count__gt=0))
        )
        backlog = dict.fromkeys([*Status.values, "flagged"], 0)
        waiting: Counter[int] = Counter()
        for site, status, count, flagged in groups:
            backlog[status] += count
            if status == Status.COMPLETED:
                backlog["flagged"] += flagged
                waiting[site] = count
        return backlog, waiting

    def _visit_rows(self, states: StateCounts) -> list[dict[str, Any]]:
        rows = []
        for pk, visit in self.schedule.visits.items():
            counts = {state: states[None, pk, state] for state in State}
            rows.append({"visit": visit, "counts": counts, "segments": list(_segments(counts))})
        return rows

    def _site_rows(
        self, enrolled: Counter[int], states: StateCounts, waiting: Counter[int]
    ) -> list[dict[str, Any]]:
        visits = self.schedule.visits
        return [
            {
                "site": site,
                "enrolled": enrolled[site.pk],
                "completion": [_completion(states, site.pk, visit) for visit in visits],
                "overdue": sum(states[site.pk, visit, State.OVERDUE] for visit in visits),
                "waiting": waiting[site.pk],
            }
            for site in self.shown
        ]

    def _unanswered(self) -> list[dict[str, Any]]:
        forms = self.forms.filter(status__in=FINISHED, unanswered__isnull=False)
        counts = forms.values_list("instrument_id", "unanswered__item").annotate(count=Count("*"))
        # Sorted here, so that ties fall the same way whatever the database's collation.
        most = sorted(counts, key=lambda row: (-row[2], row[0], row[1]))[:ITEMS_SHOWN]
        known = Questionnaire.objects.in_bulk()
        return [
            {
                "questionnaire": known[name],
                "id": item,
                # A newer version may have dropped it.
                "item": known[name].instrument.items.get(item),
                "forms": count,
            }
            for name, item, count in most
        ]


def _completion(states: StateCounts, site: int, visit: int) -> dict[str, int]:
    expected = sum(states[site, visit, state] for state in EXPECTED)
    return {"visit": visit, "done": states[site, visit, State.DONE], "expected": expected}


def _segments(by_state: dict[State, int]) -> Iterable[tuple[State, int, int]]:
    """Each state's start and length along a visit's bar."""
    total, before = sum(by_state.values()), 0
    for state, count in by_state.items():
        if count:
            start = BAR_LENGTH * before // total
            before += count
            yield state, start, BAR_LENGTH * before // total - start
