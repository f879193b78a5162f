"""The study's figures. Each carries the address of the list that it counts."""

import html
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

from django.db.models import Case, TextField, Value, When
from django.db.models.functions import Cast, Left
from django.urls import reverse
from django.utils.safestring import SafeString

from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, scoped, sites_for
from qolsite.base.tally import Tally
from qolsite.dashboards import enrolment
from qolsite.dashboards.filters import ANY_EXPECTED, ANY_FINISHED
from qolsite.interviews.models import InterviewSession, Questionnaire, Status
from qolsite.interviews.models.sessions import FINISHED
from qolsite.interviews.schedule import EXPECTED, Schedule, State
from qolsite.participants.models import Participant

ITEMS_SHOWN = 8
BAR_LENGTH = 550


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
        self.lists = {name: reverse(f"study_{name}") for name in ("participants", "visits", "forms")}

    def figures(self) -> dict[str, Any]:
        by_month, enrolled, visits = self._resident_counts()
        periods = enrolment.periods(by_month)
        forms = self._form_counts()
        overdue = sum(visits[None, visit, State.OVERDUE] for visit in self.schedule.visits)
        return {
            "anyone_enrolled": bool(by_month or forms),
            "enrolled": self._figure(sum(by_month.values()), "participants"),
            "overdue": self._figure(overdue, "visits", state=State.OVERDUE),
            "bars": enrolment.bars(periods),
            "periods": [self._period(period) for period in periods],
            "states": list(State),
            "visits": self._visit_rows(visits),
            "sites": self._site_rows(enrolled, visits, forms),
            "backlog": self._backlog(forms),
            "unanswered": self._unanswered(),
        }

    def _figure(self, count: int, of: str, **filters: Any) -> SafeString:
        # Every value is an id, a date or a word of ours, so there is nothing to quote.
        chosen = ({"site": self.site.pk} if self.site else {}) | filters
        query = html.escape("&".join(f"{name}={value}" for name, value in chosen.items()))
        return SafeString(f'<a class="count" href="{self.lists[of]}?{query}">{count}</a>')

    def _period(self, period: enrolment.Period) -> tuple[str, str, str]:
        return (
            period.label,
            self._figure(period.enrolled, "participants", since=period.first, until=period.last),
            self._figure(period.so_far, "participants", until=period.last),
        )

    def _resident_counts(self) -> tuple[Counter[str], Counter[int], Counter[tuple[int | None, int, str]]]:
        """In one pass: by month, by site, and by site, visit and state. The site None holds the total."""
        month = Tally(Left(Cast("enrolled_on", TextField()), 7))
        rows = self.residents.values_list("site").annotate(month=month, **self.schedule.tallies())
        by_month: Counter[str] = Counter()
        by_site: Counter[int] = Counter()
        by_state: Counter[tuple[int | None, int, str]] = Counter()
        for site, months, *visits in rows:
            by_month.update(months)
            by_site[site] = months.total()
            for visit, states in zip(self.schedule.visits, visits, strict=True):
                for (state, count), key in product(states.items(), (site, None)):
                    by_state[key, visit, state] += count
        return by_month, by_site, by_state

    def _visit_rows(self, counts: Counter[Any]) -> list[dict[str, Any]]:
        rows = []
        for pk, visit in self.schedule.visits.items():
            by_state = {state: counts[None, pk, state] for state in State}
            figures = [self._figure(n, "visits", visit=pk, state=state) for state, n in by_state.items()]
            rows.append({"visit": visit, "figures": figures, "segments": list(_segments(by_state))})
        return rows

    def _form_counts(self) -> Counter[tuple[int | None, str]]:
        """By site and status, or "flagged". The site None holds the total."""
        kind = Case(
            When(status=Status.COMPLETED, flag_count__gt=0, then=Value("flagged")),
            default="status",
            output_field=TextField(),
        )
        rows = self.forms.values_list("site").annotate(n=Tally(kind, [*Status.values, "flagged"]))
        counts: Counter[tuple[int | None, str]] = Counter()
        for site, kinds in rows:
            kinds[Status.COMPLETED] += kinds["flagged"]
            for (name, count), key in product(kinds.items(), (site, None)):
                counts[key, name] += count
        return counts

    def _site_rows(
        self, enrolled: Counter[int], counts: Counter[Any], forms: Counter[Any]
    ) -> list[dict[str, Any]]:
        rows = []
        for site in self.shown:
            pk, visits = site.pk, self.schedule.visits
            overdue = sum(counts[pk, visit, State.OVERDUE] for visit in visits)
            rows.append(
                {
                    "site": site,
                    "enrolled": self._figure(enrolled[pk], "participants", site=pk),
                    "completion": [self._completion(counts, pk, visit) for visit in visits],
                    "overdue": self._figure(overdue, "visits", site=pk, state=State.OVERDUE),
                    "waiting": self._figure(
                        forms[pk, Status.COMPLETED], "forms", site=pk, status=Status.COMPLETED
                    ),
                }
            )
        return rows

    def _completion(self, counts: Counter[Any], site: int, visit: int) -> tuple[str, str]:
        expected = sum(counts[site, visit, state] for state in EXPECTED)
        return (
            self._figure(counts[site, visit, State.DONE], "visits", site=site, visit=visit, state=State.DONE),
            self._figure(expected, "visits", site=site, visit=visit, state=ANY_EXPECTED),
        )

    def _backlog(self, counts: Counter[Any]) -> dict[str, str]:
        figures = {
            status: self._figure(counts[None, status], "forms", status=status) for status in Status.values
        }
        return figures | {
            "flagged": self._figure(counts[None, "flagged"], "forms", status=Status.COMPLETED, flagged=1)
        }

    def _unanswered(self) -> list[dict[str, Any]]:
        forms = self.forms.filter(status__in=FINISHED, unanswered__isnull=False)
        counts: Counter[tuple[str, str]] = Counter()
        for _, name, items in forms.values_list("status", "instrument_id").annotate(
            n=Tally("unanswered__item")
        ):
            counts.update({(name, item): count for item, count in items.items()})
        most = sorted(counts.items(), key=lambda row: (-row[1], row[0]))[:ITEMS_SHOWN]
        known = Questionnaire.objects.in_bulk()
        return [
            {
                "questionnaire": known[name],
                "id": item,
                # A newer version may have dropped it.
                "item": known[name].instrument.items.get(item),
                "forms": self._figure(count, "forms", instrument=name, item=item, status=ANY_FINISHED),
            }
            for (name, item), count in most
        ]


def _segments(by_state: dict[State, int]) -> Iterable[tuple[State, int, int]]:
    """Each state's start and length along a visit's bar."""
    total, before = sum(by_state.values()), 0
    for state, count in by_state.items():
        if count:
            start = BAR_LENGTH * before // total
            before += count
            yield state, start, BAR_LENGTH * before // total - start
