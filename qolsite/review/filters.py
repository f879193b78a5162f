from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, Request, sites_for
from qolsite.base.fields import DateInput
from qolsite.interviews import catalogue
from qolsite.interviews.access import sessions_for
from qolsite.interviews.models import Status
from qolsite.participants.filters import StrictFilterSet, site_filter

ANY_STATUS = "all"


def _interviewers(request: Request) -> QuerySet[User]:
    """Those who work at the user's sites, or once interviewed there."""
    staff = User.sites.through.objects.filter(site__in=sites_for(request.user, Permission.REVIEW))
    earlier = sessions_for(request.user, Permission.REVIEW).filter(interviewer=OuterRef("pk"))
    return User.objects.filter(Q(pk__in=staff.values("user")) | Exists(earlier)).order_by("full_name")


class QueueFilter(StrictFilterSet):
    site = site_filter("site", Permission.REVIEW)
    instrument = django_filters.ChoiceFilter(
        field_name="instrument_id",
        label="Instrument",
        choices=lambda: catalogue.choices(everything=True),
        empty_label="All",
    )
    interviewer = django_filters.ModelChoiceFilter(
        label="Interviewer", queryset=_interviewers, empty_label="Anyone"
    )
    status = django_filters.ChoiceFilter(
        label="Status", choices=[*Status.choices, (ANY_STATUS, "Any")], empty_label=None, method="with_status"
    )
    since = django_filters.DateFilter("date", "gte", label="From", widget=DateInput)
    until = django_filters.DateFilter("date", "lte", label="To", widget=DateInput)

    def __init__(self, request: Request) -> None:
        data = request.GET.copy()
        data["status"] = data.get("status") or Status.COMPLETED.value
        rows = sessions_for(request.user, Permission.REVIEW).order_by("-flag_count", "date", "id")
        super().__init__(data, rows, request=request)

    def with_status(self, rows: Any, name: str, status: str) -> Any:
        return rows if status == ANY_STATUS else rows.filter(status=status)
