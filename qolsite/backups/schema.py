"""The tables that a set of migrations makes, whichever release is running."""

from collections.abc import Collection

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from qolsite.accounts.models import Site, User
from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.participants.models import Participant

Migration = tuple[str, str]
"""An app's label and the migration's name."""

LEFT_OUT = {"django_session", "accounts_wrongtries"}
"""Logins and throttling records are no part of the study. Older backups need every name here to stay."""


def applied_migrations() -> list[Migration]:
    applied = sorted(MigrationLoader(connection).applied_migrations)
    refuse_unknown(applied, "The study")
    return applied


def refuse_unknown(migrations: Collection[Migration], what: str) -> None:
    if unknown := set(migrations) - set(MigrationLoader(None).graph.nodes):
        raise Refusal(
            f"{what} is from a newer release of qolsite: this one does not know the migration "
            f"{'.'.join(min(unknown))}. Upgrade qolsite first."
        )


def models_at(migrations: Collection[Migration]) -> dict[str, type[Model]]:
    """By table, each model as it was then."""
    apps = MigrationLoader(None).graph.make_state(list(migrations)).apps
    return {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def study_tables() -> list[str]:
    """Those of the existing tables in which a single row means that someone has begun a study."""
    existing = connection.introspection.table_names()
    tables = (model._meta.db_table for model in (User, Site, Participant, AuditEvent))
    return [table for table in tables if table in existing]


def holds_a_study() -> bool:
    with connection.cursor() as cursor:
        for table in study_tables():
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                return True
    return False
