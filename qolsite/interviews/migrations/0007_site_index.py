import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_name_keys"),
        ("interviews", "0006_unplaced_form"),
        ("participants", "0005_left_on"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AlterField(
            model_name="interviewsession",
            name="site",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="sessions",
                to="accounts.site",
            ),
        ),
        migrations.AddIndex(
            model_name="interviewsession",
            index=models.Index(fields=["site", "status", "flag_count"], name="site_backlog"),
        ),
    ]
