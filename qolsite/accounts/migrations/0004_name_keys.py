from django.db import migrations

from qolsite.base.distinct_migration import make_distinct


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_signing_in")]

    operations = make_distinct("accounts", {"site": "name", "user": "username"})
