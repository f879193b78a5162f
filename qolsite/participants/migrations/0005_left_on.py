from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("participants", "0004_twins")]

    operations = [
        migrations.AddField(
            "participant", "left_on", models.DateField(blank=True, null=True, verbose_name="date of leaving")
        ),
    ]
