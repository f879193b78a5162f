from typing import Any

from django.db import migrations, models


def end_logins(apps: Any, schema_editor: Any) -> None:
    """Such a login now opens only the password page, which a handed-over tablet could not reach."""
    borrowers = apps.get_model("accounts", "User").objects.filter(password_is_borrowed=True)
    borrowers.update(login_round=models.F("login_round") + 1)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0004_name_keys")]

    operations = [migrations.RunPython(end_logins, migrations.RunPython.noop)]
