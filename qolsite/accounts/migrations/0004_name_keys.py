from typing import Any

from django.db import migrations, models

from qolsite.accounts.unique_names import name_key


def give_keys(apps: Any, schema_editor: Any) -> None:
    """The first of a set of twins gets the key."""
    for model, field in (("Site", "name"), ("User", "username")):
        rows = apps.get_model("accounts", model).objects
        first = {name_key(name): pk for pk, name in rows.order_by("-pk").values_list("pk", field)}
        for key, pk in first.items():
            rows.filter(pk=pk).update(name_key=key)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_signing_in")]

    operations = [
        migrations.AddField(
            "site",
            "name_key",
            models.CharField(blank=True, editable=False, max_length=64, null=True, unique=True),
        ),
        migrations.AddField(
            "user",
            "name_key",
            models.CharField(blank=True, editable=False, max_length=64, null=True, unique=True),
        ),
        migrations.RunPython(give_keys, migrations.RunPython.noop),
    ]
