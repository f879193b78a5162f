"""Where a resident has lived, going by the audit trail."""

from datetime import datetime

from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, may
from qolsite.audit.models import AuditEvent
from qolsite.participants.models import Participant


def home_of_interview(participant: Participant, at: datetime, by: User) -> Site:
    """Of the resident's homes at which this user works: that of the time, or else the latest.

    A tablet that was offline has not heard of a move.
    """
    events = AuditEvent.objects.filter(
        participant_id=participant.pk, action__in=["participant.enrolled", "participant.changed"]
    )
    stays = list(events.order_by("-id").values_list("at", "site_id"))
    then = [site for since, site in stays if since <= at][:1]
    homes = [*then, participant.site_id, *(site for _, site in stays)]
    home = next((site for site in homes if site and may(by, Permission.INTERVIEW, site)), participant.site_id)
    return participant.site if home == participant.site_id else Site.objects.get(pk=home)
