"""Changing the study's visits, and marking a resident's visit as missed."""

from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.dispatch import Signal

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import Refusal, required
from qolsite.base.twins import plain
from qolsite.participants.access import lock_everyone
from qolsite.participants.models import MissedVisit, Participant, Visit

FIELDS = ["name", "day", "days_early", "days_late", "instruments"]
NAME_TAKEN = "There is a visit of that name already."

visit_changed = Signal()
"""Sent with `visit`, inside the transaction that added or changed it."""


def _stored(visit: Visit) -> dict[str, Any]:
    stored = Visit.objects.select_for_update(no_key=True).filter(pk=visit.pk).values(*FIELDS).first()
    if stored is None:
        raise Refusal("This visit has been removed.")
    return stored


@transaction.atomic
def save_visit(visit: Visit, *, by: User) -> Visit:
    require(by, Permission.MANAGE)
    old = {}
    if visit.pk:
        lock_everyone()
        old = _stored(visit)
    if visit.name != old.get("name"):
        visit.name = required(plain(visit.name), "Give the visit a name.")
        if visit.twins().exists():
            raise Refusal(NAME_TAKEN)
    if changes := trail.differences(old, {field: getattr(visit, field) for field in FIELDS}):
        try:
            with transaction.atomic():
                visit.save()
        except IntegrityError:
            raise Refusal(NAME_TAKEN) from None
        trail.record(
            AuditAction.VISIT_CHANGED if old else AuditAction.VISIT_ADDED, visit.name, by=by, changes=changes
        )
        visit_changed.send(Visit, visit=visit)
    return visit


@transaction.atomic
def remove_visit(visit: Visit, *, by: User) -> None:
    """Only a visit that no record refers to can go."""
    require(by, Permission.MANAGE)
    changes = [trail.change(field, value, None) for field, value in _stored(visit).items()]
    try:
        Visit.objects.filter(pk=visit.pk).delete()
    except ProtectedError:
        raise Refusal(f"{visit} has forms or was marked as missed, so it cannot be removed.") from None
    trail.record(AuditAction.VISIT_REMOVED, visit.name, by=by, changes=changes)


@transaction.atomic
def miss_visit(participant: Participant, visit: Visit, *, by: User, reason: str) -> None:
    require(by, Permission.INTERVIEW, participant.site_id)
    reason = required(reason, "Say why the visit was missed.")
    _, new = MissedVisit.objects.get_or_create(
        participant=participant, visit=visit, defaults={"reason": reason}
    )
    if not new:
        raise Refusal(f"{visit} is marked as missed already.")
    changes = [trail.change("missed visit", None, visit)]
    trail.record(AuditAction.VISIT_MISSED, participant, by=by, reason=reason, changes=changes)


@transaction.atomic
def restore_visit(participant: Participant, visit: Visit, *, by: User, reason: str) -> None:
    """Take back the mark, so that the visit is expected again."""
    require(by, Permission.INTERVIEW, participant.site_id)
    reason = required(reason, "Say why the visit no longer counts as missed.")
    deleted, _ = MissedVisit.objects.filter(participant=participant, visit=visit).delete()
    if not deleted:
        raise Refusal(f"{visit} is not marked as missed.")
    changes = [trail.change("missed visit", visit, None)]
    trail.record(AuditAction.VISIT_RESTORED, participant, by=by, reason=reason, changes=changes)
