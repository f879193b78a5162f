from typing import Any

import django_filters

from qolsite.accounts.rights import Permission, sites_for
from qolsite.participants.models import Participant


def site_filter(field_name: str, permission: Permission) -> Any:
    return django_filters.ModelChoiceFilter(
        field_name=field_name,
        label="Site",
        empty_label="All sites",
        queryset=lambda request: sites_for(request.user, permission),
    )


class StrictFilterSet(django_filters.FilterSet):
    """A filter that cannot be understood lists nothing, where the default would list everything."""

    def filter_queryset(self, queryset: Any) -> Any:
        return super().filter_queryset(queryset) if self.form.is_valid() else queryset.none()


class ParticipantFilter(StrictFilterSet):
    site = site_filter("site", Permission.READ)
    status = django_filters.ChoiceFilter(
        label="Status", choices=Participant.Status.choices, empty_label="Any"
    )
