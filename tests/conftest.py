import gc
import sqlite3
from contextlib import closing
from unittest import mock

import pytest
from django.db import connection
from django.test import Client, TransactionTestCase

from qolsite.accounts.models import Site
from tests import study

pytest_plugins = ["tests.scheduling", "tests.servers"]

# Django and pytest keep many objects for good, which the collector would look over again and again.
gc.set_threshold(50_000, 20, 100)


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """After a test that commits, SQLite gets a copy of the new database back.

    Django would empty the tables and install the permissions and questionnaires again, which is far slower.
    """
    if connection.vendor != "sqlite":
        yield
        return

    def put_back(test_case):
        connection.ensure_connection()
        as_new.backup(connection.connection)

    with closing(sqlite3.connect(":memory:")) as as_new:
        with django_db_blocker.unblock():
            connection.ensure_connection()
            connection.connection.backup(as_new)
        with mock.patch.object(TransactionTestCase, "_fixture_teardown", put_back):
            yield


@pytest.fixture
def shared_db(transactional_db):
    """A database that other threads and processes can see."""
    yield
    # The guard would refuse the emptying of the tables, after which it is installed again.
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("DROP TRIGGER IF EXISTS audit_no_change ON audit_auditevent")


def pytest_collection_modifyitems(items):
    for item in items:
        if "shared_db" in item.fixturenames:
            item.add_marker(pytest.mark.django_db(transaction=True))


@pytest.fixture
def site(db):
    return Site.objects.create(name="Maple Court", time_zone="America/Chicago")


@pytest.fixture
def other_site(db):
    return Site.objects.create(name="Résidence Bélair", time_zone="Europe/Paris")


@pytest.fixture
def interviewer(site):
    return study.make_user("interviewer", "interviewer", site)


@pytest.fixture
def coordinator(site):
    return study.make_user("coordinator", "coordinator", site)


@pytest.fixture
def statistician(db):
    return study.make_user("statistician", "statistician")


@pytest.fixture
def administrator(db):
    return study.make_user("admin", "administrator")


@pytest.fixture
def outsider(other_site):
    return study.make_user("outsider", "coordinator", other_site)


@pytest.fixture
def participant(site):
    return study.enrol(
        site, "001017", name="Testname Private", room="Room-12B", birth_year=1938, sex="female"
    )


@pytest.fixture
def session(participant, interviewer):
    return study.start(participant, interviewer)


@pytest.fixture
def as_user():
    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in
