from pathlib import Path

import pytest
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.db import connection

from qolsite.audit.models import AuditEvent
from qolsite.erasure import actions as erasure_actions
from qolsite.participants import actions
from tests import study

ASKED = {"participant": "001017", "reason": "Asked by the son of TESTNAME in Room-12B"}


def holds_them(text):
    return "testname" in text.lower() or "room-12b" in text.lower()


def every_table():
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            yield str(cursor.fetchall())
    yield from (str(stored.get_decoded()) for stored in Session.objects.all())


def files():
    name = connection.settings_dict["NAME"]
    return [Path(f"{name}{suffix}").read_bytes().decode("latin-1") for suffix in ("", "-wal")]


def test_nothing_is_erased_until_it_is_confirmed(participant, administrator, as_user):
    client = as_user(administrator)
    page = client.post("/manage/erase/", ASKED | {"reason": "Asked"}).text
    assert "Erase the name and room of participant 001017?" in page and not holds_them(page)
    for fault, message in [({"participant": "1017"}, "No participant has"), ({"reason": " "}, "required")]:
        assert message in client.post("/manage/erase/", ASKED | fault | {"confirmed": ""}).text
    participant.refresh_from_db()
    assert participant.name == "Testname Private"


def test_only_an_administrator_erases(participant, coordinator):
    with pytest.raises(PermissionDenied):
        erasure_actions.erase(participant, by=coordinator, reason="Asked")


def test_an_erased_name_is_in_no_table_and_no_file(
    shared_db, participant, coordinator, administrator, as_user
):
    for number in range(60):
        study.enrol(participant.site, f"P{number}", name="Synthetic " * 10)
    actions.edit(participant, by=coordinator, name="Testname Private " * 8)
    as_user(coordinator).post("/participants/", {"search": "Testname"})
    on_sqlite = connection.vendor == "sqlite"
    assert any(map(holds_them, every_table())) and (not on_sqlite or any(map(holds_them, files())))

    client = as_user(administrator)
    page = client.post("/manage/erase/", ASKED | {"confirmed": ""}, follow=True).text

    assert "are erased" in page and "old copy" not in page
    assert not any(map(holds_them, every_table()))
    assert not on_sqlite or not any(map(holds_them, files()))
    event = AuditEvent.objects.get(action="participant.erased")
    assert (event.actor, event.reason) == ("admin", "Asked by the son of [erased] in [erased]")
    assert "erased the name and room of participant 001017" in client.get("/audit/").text


def test_the_administrator_is_told_when_old_copies_may_remain(participant, administrator, as_user):
    # SQLite cannot rebuild its file inside this test's transaction.
    page = as_user(administrator).post("/manage/erase/", ASKED | {"confirmed": ""}, follow=True).text
    assert ("may still hold an old copy" in page) == (connection.vendor == "sqlite")
