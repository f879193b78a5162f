"""Which forms an export holds."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet

from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, scoped
from qolsite.base.refusal import Refusal
from qolsite.interviews.models import InterviewSession, Status
from qolsite.interviews.models.sessions import FINISHED, OPEN
from qolsite.participants.models import Visit

DEFAULT_STATUS = "finished"
STATUSES: dict[str, tuple[Status, ...]] = {
    DEFAULT_STATUS: FINISHED,
    "all": FINISHED + OPEN,
    **{status.value: (status,) for status in Status},
}
"""A voided form is no part of the study, so not even "all" has it."""


@dataclass(frozen=True)
class Selection:
    instrument_id: str
    """Empty for every instrument."""
    site: Site | None = None
    visit: Visit | None = None
    status: str = DEFAULT_STATUS
    first_day: date | None = None
    last_day: date | None = None

    def __post_init__(self) -> None:
        if self.first_day and self.last_day and self.first_day > self.last_day:
            raise Refusal("The first date is after the last. Swap them.")

    def sessions(self, user: User) -> QuerySet[InterviewSession]:
        """The selected forms that this user may export."""
        wanted = {
            "instrument_id": self.instrument_id or None,
            "site": self.site,
            "visit": self.visit,
            "status__in": STATUSES[self.status],
            "date__gte": self.first_day,
            "date__lte": self.last_day,
        }
        rows = InterviewSession.objects.filter(**{k: v for k, v in wanted.items() if v is not None})
        return scoped(rows, user, Permission.EXPORT, "site")

    def audit_keys(self) -> dict[str, Any]:
        subject = self.instrument_id or "all instruments"
        return {"subject": subject, "site_id": self.site.pk if self.site else None}
