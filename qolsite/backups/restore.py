"""Rebuilding a study from a backup. The tables are made and filled in one transaction: all or nothing."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import JSONField, Model

from qolsite.audit import guard
from qolsite.backups import backup_file, schema
from qolsite.base.commands import study_location
from qolsite.base.refusal import Refusal
from qolsite.base.study_lock import one_at_a_time


def restore(path: Path) -> None:
    """Adds no row of its own: this release's built-in instruments come in when the study is next served."""
    try:
        # Before the first connection, which would make a database file.
        migrations = [(app, name) for app, name in backup_file.check(path)["migrations"]]
        schema.refuse_unknown(migrations, str(path))
        with _all_or_nothing():
            _clear_empty_study()
            _migrate_from_nothing(migrations)
            _load(backup_file.read(path), schema.models_at(migrations))
            executor = MigrationExecutor(connection)
            executor.migrate(executor.loader.graph.leaf_nodes())
            guard.install()
    except (KeyError, TypeError, ValueError, ValidationError) as error:
        raise Refusal(f"{path} is damaged: its rows do not fit its tables ({error!r}).") from error


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    name = connection.settings_dict["NAME"]
    is_new_file = False
    try:
        with one_at_a_time():
            is_new_file = connection.vendor == "sqlite" and not Path(name).exists()
            # SQLite changes tables inside a transaction only if these checks were off when it began.
            with connection.constraint_checks_disabled(), transaction.atomic():
                yield
    except BaseException:
        if is_new_file:
            for ending in ("", "-wal", "-shm", ".lock"):
                Path(f"{name}{ending}").unlink(missing_ok=True)
        raise


def _clear_empty_study() -> None:
    """Drop the tables that a first start made, since the backup's may be older."""
    _refuse_a_study()
    ours = {*schema.models_at(schema.applied_migrations()), "django_migrations"}
    postgresql = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        if postgresql and (tables := schema.study_tables()):
            # Someone may be using the setup link at this moment.
            cursor.execute(f"LOCK TABLE {', '.join(tables)}")
            _refuse_a_study()
        for table in sorted(ours):
            cursor.execute(f'DROP TABLE IF EXISTS "{table}"{" CASCADE" if postgresql else ""}')


def _refuse_a_study() -> None:
    if schema.holds_a_study():
        raise Refusal(
            f"There is a study in {study_location()} already, so nothing was restored. "
            "Choose an empty place with QOLSITE_DATA_DIR or DATABASE_URL."
        )


def _migrate_from_nothing(migrations: list[schema.Migration]) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    # Left to plan, Django would take a migration that it has already passed for one to go back to.
    steps = dict.fromkeys(step for migration in migrations for step in graph.forwards_plan(migration))
    executor.migrate(migrations, plan=[(graph.nodes[step], False) for step in steps])


def _load(records: Iterator[Any], models: dict[str, type[Model]]) -> None:
    with connection.cursor() as cursor:
        for table in models:
            # What a migration put in is in the backup too.
            cursor.execute(f'DELETE FROM "{table}"')
    waiting = dict(models)
    for are_rows, run in groupby(records, lambda record: isinstance(record, list)):
        if not are_rows:
            for heading in run:
                model, columns = waiting.pop(heading["table"]), heading["columns"]
        elif len(waiting) == len(models):
            raise ValueError("rows come before any table")
        else:
            _insert(model, columns, run)
    if missing := waiting.keys() - schema.LEFT_OUT:
        raise ValueError(f"{min(missing)} is missing")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _without_nul(value: Any) -> Any:
    """SQLite keeps a NUL in text, and PostgreSQL cannot."""
    if isinstance(value, str):
        return value.replace("\0", "\N{REPLACEMENT CHARACTER}")
    if isinstance(value, dict):
        return {_without_nul(name): _without_nul(inner) for name, inner in value.items()}
    return list(map(_without_nul, value)) if isinstance(value, list) else value


def _insert(model: type[Model], columns: list[str], rows: Iterable[list[Any]]) -> None:
    """Plain SQL, because the ORM would set anew the times that a model fills in by itself."""
    database = connections["default"]
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in columns]

    def stored(field: Any, value: Any) -> Any:
        if value is None and isinstance(field, JSONField) and not field.null:
            return "null"
        if database.vendor == "postgresql":
            value = _without_nul(value)
        return field.get_db_prep_save(field.to_python(value), database)

    values: Any = ([stored(field, value) for field, value in zip(fields, row, strict=True)] for row in rows)
    target = f'"{model._meta.db_table}" ({", ".join(map(database.ops.quote_name, columns))})'
    with database.cursor() as cursor:
        if database.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", values)
        else:
            with database.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
