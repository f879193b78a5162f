"""The day's work, for the home page."""

from collections.abc import Collection
from typing import Any

from django.db.models import Case, QuerySet, When
from django.db.models.functions import Length

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission
from qolsite.dashboards import appointments
from qolsite.interviews.access import sessions_for
from qolsite.interviews.models import InterviewSession, Status
from qolsite.interviews.models.sessions import OPEN
from qolsite.interviews.schedule import TO_DO, Schedule
from qolsite.participants.models import Participant


def open_forms(user: User) -> QuerySet[InterviewSession]:
    """Forms in progress or returned at the user's sites: their own first, then by home and room."""
    return (
        sessions_for(user, Permission.INTERVIEW)
        .filter(status__in=OPEN)
        .order_by(
            Case(When(interviewer=user, then=0), default=1),
            "site__name",
            # Rooms are text, and room 9 comes before room 12.
            Length("participant__room"),
            "participant__room",
            "participant__number",
            "started_at",
            "pk",
        )
    )


def visits_to_do(
    schedule: Schedule, residents: QuerySet[Participant], states: Collection[str] = TO_DO
) -> Any:
    return appointments.listed(schedule, residents, states, by_room=True)


def waiting_for_review(user: User) -> int:
    return sessions_for(user, Permission.REVIEW).filter(status=Status.COMPLETED).count()
