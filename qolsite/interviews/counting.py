"""Which of a resident's forms count, where a questionnaire was given more than once for a visit."""

from collections.abc import Callable, Hashable, Iterable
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

    @property
    def occasion(self) -> Hashable:
        """Outside the schedule, the forms of one day belong together."""
        return self.visit or self.day


def facts_of(form: InterviewSession) -> Facts:
    return Facts(form.visit_id, form.date, form.status)


@overload
def counted(forms: Iterable[InterviewSession]) -> list[InterviewSession]: ...
@overload
def counted(forms: Iterable[T], facts: Callable[[T], Facts], *, voided_too: bool = False) -> list[T]: ...
def counted(
    forms: Iterable[T], facts: Callable[..., Facts] = facts_of, *, voided_too: bool = False
) -> list[T]:
    """For each visit the latest finished form counts, or failing that the latest. A voided one never does.

    Give one resident's forms of one questionnaire, oldest first. The result has a form for each visit, in
    the order in which the visits began, so a late repeat of the baseline is still the baseline.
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
    return list(chosen.values())
