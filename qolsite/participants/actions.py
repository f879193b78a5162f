from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Value
from django.db.models.functions import Lower
from django.dispatch import Signal

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.base.refusal import Refusal
from qolsite.participants.models import Participant

FIELDS = [
    "number",
    "site",
    "name",
    "room",
    "birth_year",
    "sex",
    "group",
    "consent_date",
    "enrolled_on",
    "status",
]
PRIVATE = ("name", "room")

participant_changed = Signal()


def with_number(number: str) -> Participant | None:
    return Participant.objects.alias(lower=Lower("number")).filter(lower=Lower(Value(number))).first()


def _values(participant: Participant) -> dict[str, Any]:
    return {field: getattr(participant, field) for field in FIELDS}


def _save(participant: Participant) -> None:
    try:
        with transaction.atomic():
            participant.save()
    except IntegrityError:
        raise Refusal(f"Number {participant.number} is enrolled already.") from None


@transaction.atomic
def enrol(*, by: User, **values: Any) -> Participant:
    participant = Participant(**values)
    require(by, Permission.INTERVIEW, participant.site_id)
    participant.enrolled_on = values.get("enrolled_on") or participant.site.today()
    _save(participant)
    changes = trail.differences({}, _values(participant), PRIVATE)
    trail.record("participant.enrolled", participant, by=by, changes=changes)
    return participant


@transaction.atomic
def edit(participant: Participant, *, by: User, reason: str = "", **values: Any) -> Participant:
    """Change the given fields. Moving a resident needs the right at both sites."""
    participant = Participant.objects.select_for_update(no_key=True).get(pk=participant.pk)
    require(by, Permission.INTERVIEW, participant.site_id)
    old = _values(participant)
    for field, value in values.items():
        setattr(participant, field, value)
    require(by, Permission.INTERVIEW, participant.site_id)
    if changes := trail.differences(old, _values(participant), PRIVATE):
        _save(participant)
        trail.record("participant.changed", participant, by=by, reason=reason, changes=changes)
        participant_changed.send(Participant, participant=participant)
    return participant
