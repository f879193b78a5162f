"""Raise three new flags on the forms that were finished before they existed."""

from datetime import datetime, time
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from django.db import migrations
from django.db.models import Exists, F, OuterRef, Q

from instruments import Instrument, Missing
from instruments.logic import Sheet

BEFORE_CONSENT, AFTER_LEAVING, NEW_GAPS = 128, 256, 512


def _raise(flag: int, forms: Any) -> None:
    without = forms.alias(raised=F("flags").bitand(flag)).filter(raised=0)
    without.update(flags=F("flags") + flag, flag_count=F("flag_count") + 1)


def _has_new_gaps(instrument: Instrument, events: Any) -> bool:
    answers: dict[str, Any] = {}
    at_finish: dict[str, Any] = {}
    for action, changes in events.order_by("id").values_list("action", "changes"):
        if action == "form.completed":
            at_finish = dict(answers)
        for entry in changes if action == "answers.saved" else []:
            if not entry.get("note"):
                new = entry["new"]
                answers[entry["field"]] = Missing(new["missing"]) if isinstance(new, dict) else new
    then, now = ({item.id for item in Sheet(instrument, given).gaps()} for given in (at_finish, answers))
    return not now <= then


def _leavings(apps: Any) -> list[tuple[int, datetime]]:
    """For each resident who has left, when that was recorded, by their home's clock."""
    gone = apps.get_model("participants", "Participant").objects.exclude(status="active")
    events = apps.get_model("audit", "AuditEvent").objects.filter(
        action__in=["participant.enrolled", "participant.changed"], participant_id__in=gone.values("pk")
    )
    recorded = {
        pk: None if entry["new"] == "active" else at
        for pk, at, changes in events.order_by("id").values_list("participant_id", "at", "changes")
        for entry in changes
        if entry["field"] == "status" and entry["old"] in (None, "active")
    }
    return [
        (pk, at.astimezone(ZoneInfo(zone)))
        for pk, zone in gone.values_list("pk", "site__time_zone")
        if (at := recorded.get(pk))
    ]


def raise_flags(apps: Any, schema_editor: Any) -> None:
    forms = apps.get_model("interviews", "InterviewSession").objects.filter(completed_at__isnull=False)
    _raise(BEFORE_CONSENT, forms.filter(date__lt=F("participant__consent_date")))
    for resident, at in _leavings(apps):
        midnight = datetime.combine(at.date(), time.max, at.tzinfo)
        since = Q(date__gt=at.date()) | Q(date=at.date(), started_at__gt=at, started_at__lte=midnight)
        _raise(AFTER_LEAVING, forms.filter(since, participant=resident))

    @cache
    def definition(version: str) -> Instrument:
        stored = apps.get_model("interviews", "InstrumentVersion").objects.get(pk=version)
        return Instrument.model_validate_json(stored.content)

    events = apps.get_model("audit", "AuditEvent").objects
    finishes = events.filter(
        session_id=OuterRef("session_id"), action="form.completed", id__gt=OuterRef("id")
    )
    corrections = events.filter(~Exists(finishes), session_id=OuterRef("pk"), action="answers.saved")
    corrected = forms.filter(Exists(corrections), status__in=["completed", "approved"])
    for pk, version in list(corrected.values_list("pk", "version")):
        if _has_new_gaps(definition(version), events.filter(session_id=pk)):
            _raise(NEW_GAPS, forms.filter(pk=pk))
    # PostgreSQL alters no table that has checks waiting, and a restore runs all migrations as one.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [
        ("interviews", "0004_form_site"),
        ("participants", "0005_left_on"),
        ("review", "0002_queries"),
    ]

    operations = [migrations.RunPython(raise_flags, migrations.RunPython.noop)]
