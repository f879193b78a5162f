import uuid
from typing import Any

from django.db import migrations, models

MODELS = ("participant", "visit")


def give_keys(apps: Any, schema_editor: Any) -> None:
    for name in MODELS:
        model = apps.get_model("participants", name)
        rows = [model(pk=pk, key=uuid.uuid4()) for pk in model.objects.values_list("pk", flat=True)]
        model.objects.bulk_update(rows, ["key"], batch_size=500)
    # PostgreSQL alters no table that has checks waiting, and a restore runs all migrations as one.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("participants", "0002_dashboard_indexes")]

    operations = [
        *(migrations.AddField(name, "key", models.UUIDField(null=True)) for name in MODELS),
        migrations.RunPython(give_keys, migrations.RunPython.noop),
        *(
            migrations.AlterField(
                name, "key", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)
            )
            for name in MODELS
        ),
    ]
