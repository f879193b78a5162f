"""Writing the study to one file.

It writes nothing to the study, not even an audit row: it must work on an earlier release's tables and
on a full disk, and a study that is moved by backup and restore must arrive with the same trail.
"""

import os
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection
from django.utils import timezone

from qolsite import data_folder
from qolsite.backups import backup_file, schema
from qolsite.backups.consistent_read import one_moment
from qolsite.base.commands import pending_migrations
from qolsite.base.refusal import Refusal
from qolsite.base.whole_file import whole_file

ROWS_PER_FETCH = 500


def back_up(path: Path) -> None:
    _refuse_to_replace(path)
    with whole_file(path) as file, one_moment():
        migrations = schema.applied_migrations()
        head = {"release": version("qolsite"), "made_at": timezone.now(), "migrations": migrations}
        backup_file.write(file, head, _records(migrations))
        _refuse_to_replace(path)


def _refuse_to_replace(path: Path) -> None:
    if os.path.lexists(path):
        raise Refusal(f"{path} exists already, and a backup never replaces a file. Choose another name.")


def _records(migrations: list[schema.Migration]) -> Iterator[Any]:
    for table, model in sorted(schema.models_at(migrations).items()):
        if table in schema.LEFT_OUT:
            continue
        fields = model._meta.local_concrete_fields
        yield {"table": table, "columns": [field.column for field in fields]}
        rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
        yield from rows.iterator(ROWS_PER_FETCH)


def before_migrating() -> None:
    """Keep a copy of a SQLite study that is about to be upgraded. Without one, it is not upgraded."""
    if connection.vendor != "sqlite" or not pending_migrations() or not schema.holds_a_study():
        return
    folder = settings.DATA_DIR / "backups"
    data_folder.create(folder)
    path = folder / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S-%f}.qolsite"
    try:
        back_up(path)
    except Refusal as refusal:
        raise Refusal(f"The study was not upgraded, because it could not be backed up. {refusal}") from None
    print(f"Upgrading the study. A backup from before the upgrade is in {path}", file=sys.stderr, flush=True)
