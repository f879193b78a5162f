from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("interviews", "0001_initial")]

    operations = [
        migrations.AddIndex(
            model_name="interviewsession",
            index=models.Index(
                fields=["status", "instrument_id", "visit", "participant", "id"], name="progress"
            ),
        ),
    ]
