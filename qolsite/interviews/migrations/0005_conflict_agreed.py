from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("interviews", "0004_form_site"),
    ]

    operations = [
        migrations.AddField(
            model_name="conflict",
            name="agreed",
            field=models.BooleanField(
                default=False, help_text="Its author’s last tap gave the stored value."
            ),
        ),
    ]
