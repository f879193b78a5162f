import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_signing_in"),
        ("interviews", "0005_conflict_agreed"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="UnplacedForm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("form_id", models.UUIDField()),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("form", "The study has no record of this form’s start"),
                            ("resident", "It is not certain which resident is meant"),
                            ("visit", "It is not certain which visit is meant"),
                            (
                                "questionnaire",
                                "The study does not have this version or wording of the questionnaire",
                            ),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "about",
                    models.JSONField(
                        default=dict,
                        help_text="What the tablet knew of the form, and its answers until then.",
                    ),
                ),
                (
                    "changes",
                    models.JSONField(
                        default=list, help_text="Every change since, in order, with its digest."
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=100000)),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("started_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("set_aside_reason", models.TextField(blank=True)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "placed_as",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="interviews.interviewsession",
                    ),
                ),
                ("sites", models.ManyToManyField(related_name="+", to="accounts.site")),
            ],
            options={
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("form_id", "by"), name="unplaced_once")],
            },
        ),
    ]
