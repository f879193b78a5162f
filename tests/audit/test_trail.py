import pytest
from django.core.management import call_command
from django.db import DatabaseError, IntegrityError, connection, transaction

from qolsite.audit.models import AuditEvent


@pytest.mark.parametrize(
    "statement", ["UPDATE audit_auditevent SET actor = 'x'", "DELETE FROM audit_auditevent"]
)
def test_the_database_refuses_to_change_the_trail(participant, statement):
    with (
        pytest.raises(DatabaseError, match="append-only"),
        transaction.atomic(),
        connection.cursor() as cursor,
    ):
        cursor.execute(statement)
    assert AuditEvent.objects.get().actor == "command line"


@pytest.mark.slow
def test_the_guard_is_back_after_a_migration_rebuilds_the_table(shared_db):
    call_command("migrate", "audit", "zero", verbosity=0)
    call_command("migrate", verbosity=0)
    AuditEvent.objects.create(actor="someone", action="test")
    with pytest.raises(DatabaseError, match="append-only"):
        AuditEvent.objects.update(actor="another")


def test_an_event_needs_an_actor(db):
    with pytest.raises(IntegrityError):
        AuditEvent.objects.create(action="test")
