from collections import Counter
from typing import Any

from django.db import migrations, models

from instruments.twins import twin_key

NAMES = {"participant": "number", "visit": "name"}


def give_keys(apps: Any, schema_editor: Any) -> None:
    """Twins keep their spelling. Their ranks tell them apart."""
    for name, field in NAMES.items():
        model = apps.get_model("participants", name)
        seen: Counter[str] = Counter()
        rows = []
        for pk, text in model.objects.order_by("pk").values_list("pk", field):
            key = twin_key(text)
            rows.append(model(pk=pk, twin_key=key, twin_rank=seen[key]))
            seen[key] += 1
        model.objects.bulk_update(rows, ["twin_key", "twin_rank"], batch_size=500)
    # PostgreSQL alters no table that has checks waiting, and a restore runs all migrations as one.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("participants", "0003_keys")]

    operations = [
        *(
            migrations.AddField(name, "twin_key", models.TextField(editable=False, null=True))
            for name in NAMES
        ),
        *(
            migrations.AddField(
                name, "twin_rank", models.PositiveSmallIntegerField(default=0, editable=False)
            )
            for name in NAMES
        ),
        migrations.RunPython(give_keys, migrations.RunPython.noop),
        *(
            migrations.AddConstraint(
                name, models.UniqueConstraint(fields=("twin_key", "twin_rank"), name=f"{name}_twin")
            )
            for name in NAMES
        ),
    ]
