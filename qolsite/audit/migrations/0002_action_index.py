from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="auditevent",
            index=models.Index(
                condition=models.Q(("participant_id", None)),
                fields=["action", "participant_id"],
                name="audit_study_action",
            ),
        ),
    ]
