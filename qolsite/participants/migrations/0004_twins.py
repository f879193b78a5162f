from django.db import migrations

from qolsite.base.distinct_migration import make_distinct


class Migration(migrations.Migration):
    dependencies = [("participants", "0003_keys")]

    operations = make_distinct("participants", {"participant": "number", "visit": "name"})
