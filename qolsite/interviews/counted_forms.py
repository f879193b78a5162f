"""Which of a resident's forms count, where a questionnaire was given more than once for a visit."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date
from typing import NamedTuple, TypeVar, overload

from qolsite.interviews.models import InterviewSession, Status
from qolsite.interviews.models.sessions import FINISHED

T = TypeVar("T")

OLDEST_FIRST = ("date", "started_at", "id")
"""The order in which `counted` takes forms."""


class Facts(NamedTuple):
    """What the rule needs to know of a form."""

    visit: Hashable
    """Its id or its name. None or empty outside the schedule."""
    day: date | None
    status: str
    visit_day: int | None = None
    """The visit's day in the schedule, where that is known."""

    @property
    def occasion(self) -> Hashable:
        """Outside the schedule, the forms of one day belong together."""
        return self.visit or self.day


def facts_of(form: InterviewSession) -> Facts:
    return Facts(form.visit_id, form.date, form.status, form.visit.day if form.visit else None)


def in_visit_order(forms: Sequence[T], facts: Callable[..., Facts] = facts_of) -> list[T]:
    """Forms of the schedule change places to follow it. The others stay where they are."""
    days = {place: day for place, form in enumerate(forms) if (day := facts(form).visit_day) is not None}
    moved = dict(zip(days, sorted(days, key=days.__getitem__), strict=True))
    return [forms[moved.get(place, place)] for place in range(len(forms))]


@overload
def counted(forms: Iterable[InterviewSession]) -> list[InterviewSession]: ...
@overload
def counted(forms: Iterable[T], facts: Callable[[T], Facts], *, voided_too: bool = False) -> list[T]: ...
def counted(
    forms: Iterable[T], facts: Callable[..., Facts] = facts_of, *, voided_too: bool = False
) -> list[T]:
    """For each visit the latest finished form counts, or failing that the latest. A voided one never does.

    Give one resident's forms of one questionnaire, oldest first. The result has a form for each visit, in
    the order of the schedule or else in that in which they began, so a late baseline is still the baseline.
    `voided_too` is for a selection that asks for voided forms.
    """
    chosen: dict[Hashable, T] = {}
    finished: set[Hashable] = set()
    for form in forms:
        known = facts(form)
        if known.status in FINISHED:
            finished.add(known.occasion)
        elif (known.status == Status.VOIDED and not voided_too) or known.occasion in finished:
            continue
        chosen[known.occasion] = form
    return in_visit_order(list(chosen.values()), facts)
