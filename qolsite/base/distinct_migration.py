"""Making stored records `Distinct`. Migrations call this, so its schema cannot change."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.db import migrations, models

from qolsite.base.distinct import stored_key


def make_distinct(app: str, name_fields: Mapping[str, str]) -> list[Any]:
    """The operations for these models. Twins keep their spelling, and their ranks tell them apart."""

    def give_keys(apps: Any, schema_editor: Any) -> None:
        for name, field in name_fields.items():
            model = apps.get_model(app, name)
            seen: Counter[str] = Counter()
            rows = []
            for pk, text in model.objects.order_by("pk").values_list("pk", field):
                key = stored_key(text)
                rows.append(model(pk=pk, twin_key=key, twin_rank=seen[key]))
                seen[key] += 1
            model.objects.bulk_update(rows, ["twin_key", "twin_rank"], batch_size=500)
        # PostgreSQL alters no table that has checks waiting, and a restore runs all migrations as one.
        schema_editor.connection.check_constraints()

    fields: list[Any] = []
    constraints: list[Any] = []
    for name in name_fields:
        fields += [
            migrations.AddField(name, "twin_key", models.TextField(editable=False, null=True)),
            migrations.AddField(
                name, "twin_rank", models.PositiveSmallIntegerField(default=0, editable=False)
            ),
        ]
        unique = models.UniqueConstraint(fields=("twin_key", "twin_rank"), name=f"{name}_twin")
        constraints.append(migrations.AddConstraint(name, unique))
    return [*fields, migrations.RunPython(give_keys, migrations.RunPython.noop), *constraints]
