"""Where a resident has lived and when they left, going by the audit trail."""

from datetime import datetime

from django.db.models import Q, QuerySet

from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, may
from qolsite.audit.events import AuditAction
from qolsite.audit.models import AuditEvent
from qolsite.participants.models import Participant


def _events(participant: Participant) -> QuerySet[AuditEvent]:
    """Newest first."""
    actions = [AuditAction.PARTICIPANT_ENROLLED, AuditAction.PARTICIPANT_CHANGED]
    return AuditEvent.objects.filter(participant_id=participant.pk, action__in=actions).order_by("-id")


def homes_of(participant: Participant) -> QuerySet[Site]:
    """The present one and all before it."""
    return Site.objects.filter(Q(pk=participant.site_id) | Q(pk__in=_events(participant).values("site_id")))


def leaving_recorded_at(participant: Participant) -> datetime | None:
    """When the study learnt that the resident had left. They may have gone long before."""
    if participant.status != Participant.Status.ACTIVE:
        for at, changes in _events(participant).values_list("at", "changes"):
            for entry in changes:
                if entry["field"] == "status" and entry["old"] in (None, Participant.Status.ACTIVE):
                    return None if entry["new"] == Participant.Status.ACTIVE else at
    return None


def home_of_interview(participant: Participant, at: datetime, by: User) -> Site:
    """Of the resident's homes at which this user works: that of the time, or else the latest.

    A tablet that was offline has not heard of a move.
    """
    stays = list(_events(participant).values_list("at", "site_id"))
    then = [site for since, site in stays if since <= at][:1]
    homes = [*then, participant.site_id, *(site for _, site in stays)]
    home = next((site for site in homes if site and may(by, Permission.INTERVIEW, site)), participant.site_id)
    return participant.site if home == participant.site_id else Site.objects.get(pk=home)
