"""A small questionnaire with each kind of value, and ways to look at a study and to tamper with it."""

from django.apps import apps
from django.db import connection

from qolsite.backups.verify import Verification

DIARY = """\
id: diary
title: Sleep diary
options:
  often: {1: Never, 2: Sometimes, 3: Daily}
sections:
  - items:
      - id: nap
        text: Do you nap?
        options: often
        points: {1: 100, 2: 0.1, 3: 0}
        follow_up: {id: helps, if: [2, 3], text: Does it help?, options: {1: Yes, 2: No}}
      - {id: doze, text: Dozing, options: often, points: {1: 100, 2: 0.2, 3: 0}}
      - {id: hours, type: decimal, min: 0, max: 24, text: Hours asleep}
      - {id: remark, type: text, text: Anything else}
scales:
  - {id: alert, title: Alertness, basis: provisional, items: [nap, doze]}
"""
WORDING = "instrument: diary\nname: Plain\nlanguage: en\ntexts:\n  nap.text: Do you sleep by day?\n"
SECRET = 'Misses Zoë 👵 \\N %s\n"both"\ttabs'


def findings():
    return list(Verification())


def run_sql(*statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def drop_guard():
    if connection.vendor == "sqlite":
        run_sql("DROP TRIGGER IF EXISTS audit_no_delete", "DROP TRIGGER IF EXISTS audit_no_update")
    else:
        run_sql("DROP TRIGGER IF EXISTS audit_no_change ON audit_auditevent")


def every_row():
    return {
        model._meta.db_table: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
    }
