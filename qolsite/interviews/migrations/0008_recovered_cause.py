from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("interviews", "0007_site_index"),
    ]

    operations = [
        migrations.AlterField(
            model_name="conflict",
            name="cause",
            field=models.CharField(
                choices=[
                    ("stale", "Someone else changed it first"),
                    ("ruled_out", "Another answer had closed this question"),
                    ("late", "It arrived after the form was finished or voided"),
                    (
                        "recovered",
                        "A tablet had it when the study was restored, and it may be the newer",
                    ),
                ],
                max_length=12,
            ),
        ),
    ]
