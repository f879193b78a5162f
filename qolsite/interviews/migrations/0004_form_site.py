from typing import Any

from django.db import migrations, models
from django.db.models import OuterRef, Subquery
from django.db.models.functions import Coalesce


def place_forms(apps: Any, schema_editor: Any) -> None:
    """The audit trail knows where the resident lived when each form was started."""
    sites = apps.get_model("accounts", "Site").objects.values("pk")
    events = apps.get_model("audit", "AuditEvent").objects.filter(action="form.started", site_id__in=sites)
    then = events.filter(session_id=OuterRef("pk")).values("site_id")[:1]
    now = apps.get_model("participants", "Participant").objects.filter(pk=OuterRef("participant"))
    site = Coalesce(Subquery(then), Subquery(now.values("site_id")), output_field=models.BigIntegerField())
    apps.get_model("interviews", "InterviewSession").objects.update(site=site)
    # PostgreSQL alters no table that has checks waiting, and a restore runs all migrations as one.
    schema_editor.connection.check_constraints()


def site(**options: Any) -> Any:
    return models.ForeignKey("accounts.site", models.PROTECT, related_name="sessions", **options)


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0001_initial"),
        ("interviews", "0003_dashboard_indexes"),
        ("participants", "0003_keys"),
    ]

    operations = [
        migrations.AddField("interviewsession", "site", site(null=True)),
        migrations.RunPython(place_forms, migrations.RunPython.noop),
        migrations.AlterField("interviewsession", "site", site()),
    ]
