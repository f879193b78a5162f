"""One action stops before it commits, until a second is waiting for it. SQLite has a single lock."""

import time
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from datetime import date
from functools import partial

import pytest
from django.db import connection, transaction

from qolsite.base.refusal import Refusal
from qolsite.interviews import lifecycle
from qolsite.interviews.models import Flag, InterviewSession
from qolsite.library import rescoring
from qolsite.participants import actions, visit_actions
from qolsite.participants.models import Participant, Visit
from qolsite.review.actions import amend, void
from tests import study
from tests.review.test_races import ROUNDS, race

pytestmark = pytest.mark.skipif(connection.vendor != "postgresql", reason="DATABASE_URL names no PostgreSQL")


def someone_waits():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        )
        return bool(cursor.fetchone())


def overlap(first, second, meanwhile=lambda: None):
    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            first()
            other = pool.submit(race, second)
            while not (other.done() or someone_waits()):
                time.sleep(0.01)
            meanwhile()
        assert other.result() == [True]


def amending(form, by, day, visit=None):
    details = {"date": date(2026, 2, day), "visit": visit, "revision": form.revision}
    return partial(amend, copy(form), by=by, reason="Wrong day", **details)


def test_two_forms_of_one_resident_are_amended_at_once(shared_db, participant, interviewer, coordinator):
    for _ in range(ROUNDS):
        forms = [study.completed(participant, interviewer) for _ in range(2)]
        assert race(*(amending(form, coordinator, 1) for form in forms)) == [True, True]


@pytest.mark.parametrize("order", [1, -1])
def test_consent_that_is_cleared_during_a_finish_is_flagged(shared_db, order, session, interviewer):
    finish = partial(lifecycle.finish, session, by=interviewer, reason="Tired")
    clear = partial(actions.edit, session.participant, by=interviewer, consent_date=None)
    overlap(*[finish, clear][::order])
    assert Flag.NO_CONSENT in InterviewSession.objects.get().raised_flags


@pytest.mark.parametrize("order", [1, -1])
def test_a_window_that_closes_while_a_form_arrives_is_flagged(shared_db, order, participant, interviewer):
    visit = Visit.objects.create(name="Baseline", days_late=14)

    def arrive():
        with transaction.atomic():
            study.completed(participant, interviewer, visit=copy(visit), on=date(2026, 1, 15))

    narrower = copy(visit)
    narrower.days_late = 3
    overlap(*[arrive, partial(visit_actions.save_visit, narrower, by=study.OWNER)][::order])
    assert Flag.OUTSIDE_WINDOW in InterviewSession.objects.get().raised_flags


@pytest.mark.parametrize("action", ["answer", "finish", "amend", "void"])
def test_an_action_takes_no_form_until_it_has_the_resident(shared_db, action, session, coordinator):
    act = {
        "answer": partial(study.answer, session, coordinator, q1=7),
        "finish": partial(lifecycle.finish, session, by=coordinator, reason="Tired"),
        "amend": amending(session, coordinator, 1),
        "void": partial(void, session, by=coordinator, reason="Twice"),
    }[action]

    def the_form_is_free():
        assert someone_waits()
        InterviewSession.objects.select_for_update(nowait=True).get()

    overlap(Participant.objects.select_for_update(no_key=True).get, act, the_form_is_free)


def test_a_rescoring_waits_for_the_residents(shared_db, session):
    def rescore():
        with pytest.raises(Refusal):
            rescoring.rescore("nhvqol", seen="", reason="Key", by=study.OWNER)

    def it_waits():
        assert someone_waits()

    overlap(Participant.objects.select_for_update(no_key=True).get, rescore, it_waits)
