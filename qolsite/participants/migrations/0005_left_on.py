from typing import Any
from zoneinfo import ZoneInfo

from django.db import migrations, models


def date_leavings(apps: Any, schema_editor: Any) -> None:
    """The day on which the status last stopped being active. One enrolled as gone stays undated."""
    gone = apps.get_model("participants", "Participant").objects.exclude(status="active")
    edits = apps.get_model("audit", "AuditEvent").objects.filter(
        action="participant.changed", participant_id__in=gone.values("pk")
    )
    left_at = {
        pk: at
        for pk, at, changes in edits.order_by("id").values_list("participant_id", "at", "changes")
        if any(entry["field"] == "status" and entry["old"] == "active" for entry in changes)
    }
    for pk, zone in list(gone.values_list("pk", "site__time_zone")):
        if pk in left_at:
            gone.filter(pk=pk).update(left_on=left_at[pk].astimezone(ZoneInfo(zone)).date())
    # PostgreSQL alters no table that has checks waiting, and a restore runs all migrations as one.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial"), ("participants", "0004_twins")]

    operations = [
        migrations.AddField(
            "participant", "left_on", models.DateField(blank=True, null=True, verbose_name="date of leaving")
        ),
        migrations.RunPython(date_leavings, migrations.RunPython.noop),
    ]
