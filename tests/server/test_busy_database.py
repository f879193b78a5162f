"""While a long job such as an import holds the database, and while the database is down."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from urllib.parse import urlencode

import pytest
from django.conf import settings
from django.db import OperationalError, connection, transaction
from django.test import Client
from django.urls import reverse
from psycopg.errors import LockNotAvailable

from qolsite.interviews.models import InterviewSession, Response
from tests import study
from tests.servers import Server
from tests.tablet_client import TabletClient, tap

TABLET_GIVES_UP = 15


@contextmanager
def long_job():
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute(f"LOCK {InterviewSession._meta.db_table}, django_session IN EXCLUSIVE MODE")
        yield


@pytest.fixture
def patient_server(shared_db):
    running = Server(QOLSITE_TEST_BUSY_SECONDS="3600").start()
    yield running
    running.kill()


@pytest.fixture
def hasty_server(shared_db):
    running = Server(QOLSITE_TEST_BUSY_SECONDS="1").start()
    yield running
    running.kill()


def saves(port, user, site, count):
    """A tablet and its request, for each of `count` forms."""
    tablets = [TabletClient(port, user) for _ in range(count)]
    forms = [study.start(study.enrol(site, f"9{n}"), user) for n in range(count)]
    return [(each, each.envelope(form.pk, [tap("q1", 3)])) for each, form in zip(tablets, forms, strict=True)]


@pytest.mark.slow
def test_saves_are_told_that_the_database_is_busy_before_a_tablet_gives_up(hasty_server, interviewer, site):
    # A save waits for a turn, then for the lock. Shorter waits keep the machine's pace out of it.
    assert 2 * settings.BUSY_SECONDS < TABLET_GIVES_UP

    def send(save):
        tablet, body = save
        tablet.connection.timeout = TABLET_GIVES_UP
        status, reply = tablet.request("/sync/", body)
        return status, json.loads(reply)

    waiting = saves(hasty_server.port, interviewer, site, 40)
    with ThreadPoolExecutor(40) as pool, long_job():
        assert list(pool.map(send, waiting)) == [(503, {"qolsite": "busy"})] * 40
    assert not Response.objects.exists()
    assert [send(save)[1]["qolsite"] for save in waiting] == ["saved"] * 40


def test_a_page_says_that_the_database_is_busy(server, interviewer):
    browser = TabletClient(server.port, interviewer)
    browser.connection.timeout = TABLET_GIVES_UP
    browser.headers |= {"Content-Type": "application/x-www-form-urlencoded", "Accept": "text/html"}
    sign_in = urlencode({"username": "interviewer", "password": study.PASSWORD})
    with long_job():
        status, page = browser.request(reverse("login"), sign_in)
    assert (status, "The database is busy" in page.decode()) == (503, True)


@pytest.mark.slow
def test_pages_open_while_saves_wait_for_the_database(patient_server, interviewer, site):
    waiting = saves(patient_server.port, interviewer, site, 20)
    reader = TabletClient(patient_server.port, interviewer)
    with long_job():
        for tablet, body in waiting:
            tablet.connection.request("POST", "/sync/", body, tablet.headers)
        assert [reader.request("/")[0] for _ in range(5)] == [200] * 5
    assert [tablet.connection.getresponse().status for tablet, _ in waiting] == [200] * 20
    assert Response.objects.count() == 20


def test_a_session_that_cannot_be_saved_after_the_view_gets_the_same_answer(interviewer):
    def locked_for_sessions(execute, sql, *rest):
        if sql.startswith('UPDATE "django_session"'):
            raise OperationalError from LockNotAvailable()
        return execute(sql, *rest)

    browser = Client(headers={"Accept": "text/html"})
    with connection.execute_wrapper(locked_for_sessions):
        page = browser.post(reverse("login"), {"username": "interviewer", "password": study.PASSWORD})
    assert (page.status_code, "The database is busy" in page.text) == (503, True)


def test_healthz_tells_a_signed_in_browser_that_the_database_is_down(interviewer):
    def down(*query):
        raise OperationalError

    client = Client(raise_request_exception=False)
    client.force_login(interviewer)
    with connection.execute_wrapper(down):
        reply = client.get("/healthz")
    assert reply.status_code == 503
    assert reply.json() == {"database": "unavailable"}
