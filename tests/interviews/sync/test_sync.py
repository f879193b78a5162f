"""The server's side of a tablet's queue."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier
from uuid import uuid4

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

from qolsite.audit.models import AuditEvent
from qolsite.interviews.models import InterviewSession, Questionnaire, Receipt, Status
from qolsite.participants.models import Visit
from qolsite.review.actions import approve
from tests import study
from tests.study import actions_on, answers_of

HOUR = 3_600_000


def queued(kind, **details):
    return {"id": str(uuid4()), "kind": kind, **details}


def tap(item, new, old=None):
    return queued("answer", item=item, old=old, new=new)


def start(participant, at=0, **details):
    version = Questionnaire.objects.get(pk="nhvqol").version_id
    return queued("start", participant=participant.pk, version=version, at=at, **details)


def finish(at=0, reason="Tired"):
    return queued("finish", at=at, reason=reason)


def post(client, user, form, changes, sent_at=0, about=None):
    envelope = {"format": 1, "request": "r1", "user": user.key, "form": form, "sent_at": sent_at}
    envelope |= {} if about is None else {"about": about}
    return client.post("/sync/", envelope | {"changes": changes}, content_type="application/json").json()


def held(session):
    return list(session.conflicts.values_list("item", "offered", "cause"))


@pytest.fixture
def send(as_user, interviewer):
    client = as_user(interviewer)
    return lambda form, *changes, **more: post(client, interviewer, form, changes, **more)


def test_a_resend_is_acknowledged_and_does_not_undo_a_later_change(send, session, coordinator):
    first = tap("q1", 3)
    assert send(session.pk, first)["request"] == "r1"
    study.answer(session, coordinator, q1=None)
    reply = send(session.pk, first, tap("q2", 1))
    assert (reply["qolsite"], reply["form"]["answers"]) == ("saved", {"q2": 1})
    assert held(session) == []


def test_a_resent_finish_does_not_finish_a_form_that_was_returned_since(send, session):
    last = finish()
    send(session.pk, last)
    InterviewSession.objects.update(status=Status.RETURNED)
    assert send(session.pk, last)["form"]["status"] == "returned"


@pytest.mark.parametrize("started_offline", [True, False])
def test_racing_retries_make_one_session_one_change_and_one_audit_row(
    shared_db, as_user, participant, interviewer, started_offline
):
    form = uuid4() if started_offline else study.start(participant, interviewer).pk
    changes = [start(participant)] * started_offline + [tap("q1", 3), tap("q1", 4, old=3), finish()]
    clients = [as_user(interviewer) for _ in range(4)]
    together = Barrier(len(clients))

    def retry(client):
        together.wait()
        try:
            return post(client, interviewer, form, changes)["qolsite"]
        finally:
            connection.close()

    with ThreadPoolExecutor(len(clients)) as pool:
        assert list(pool.map(retry, clients)) == ["saved"] * 4
    session = InterviewSession.objects.get()
    assert (answers_of(session), held(session)) == ({"q1": 4}, [])
    assert actions_on(session) == ["form.started", "answers.saved", "form.completed"]


def test_a_change_on_a_stale_value_is_held_once_and_the_others_are_stored(send, session, coordinator):
    study.answer(session, coordinator, q1=3)
    changes = [tap("q1", 8), tap("q2", 1)]
    for _ in range(2):
        form = send(session.pk, *changes)["form"]
    assert (form["answers"], form["conflict"]) == ({"q1": 3, "q2": 1}, True)
    assert held(session) == [("q1", 8, "stale")]


def test_an_answer_to_a_question_that_was_ruled_out_meanwhile_is_held(send, session, coordinator):
    study.answer(session, coordinator, q51a=2)
    assert send(session.pk, tap("q51b", 3))["form"]["answers"] == {"q51a": 2}
    assert held(session) == [("q51b", 3, "ruled_out")]


def test_changes_to_a_signed_form_are_neither_applied_nor_dropped(
    send, participant, interviewer, coordinator
):
    session = study.completed(participant, interviewer, answers={"q1": 3})
    approve(session, by=coordinator, revision=session.revision)
    form = send(session.pk, tap("q1", 8, old=3), finish())["form"]
    assert (form["status"], form["answers"], form["conflict"]) == ("approved", {"q1": 3}, True)
    assert held(session) == [("q1", 8, "late")]
    assert study.scores_of(session)["general_vision"] == 30


@pytest.mark.parametrize("clock", [0, -1e12, 4e12])
def test_the_tablets_clock_tells_only_how_long_ago_a_form_was_filled_in(send, participant, clock):
    before = timezone.now()
    changes = [start(participant, clock), tap("q1", 3), tap("q1", 4, old=3), finish(clock + HOUR)]
    send(uuid4(), *changes, sent_at=clock + 3 * HOUR)
    after, session = timezone.now(), InterviewSession.objects.get()
    assert before <= session.started_at + timedelta(hours=3) <= after
    assert before <= session.completed_at + timedelta(hours=2) <= after
    assert answers_of(session) == {"q1": 4}
    assert all(before <= event.at <= after for event in AuditEvent.objects.filter(session_id=session.pk))


@pytest.mark.parametrize("sent_at", [-HOUR, 1e12, 1e308])
def test_a_clock_that_was_reset_while_changes_waited_is_ignored(send, participant, sent_at):
    before = timezone.now()
    send(uuid4(), start(participant), finish(), sent_at=sent_at)
    session = InterviewSession.objects.get()
    assert before <= session.started_at <= session.completed_at <= timezone.now()


def test_only_its_own_user_can_send_a_queue(as_user, session, interviewer, coordinator):
    for client in (as_user(coordinator), Client()):
        assert post(client, interviewer, session.pk, [tap("q1", 3)]) == {"qolsite": "sign_in"}
    assert answers_of(session) == {}


def test_a_form_or_resident_at_another_site_is_like_one_that_does_not_exist(as_user, session, outsider):
    for form, change in [
        (session.pk, tap("q1", 3)),
        (uuid4(), start(session.participant)),
        (uuid4(), finish()),
    ]:
        assert post(as_user(outsider), outsider, form, [change]) == {"qolsite": "denied", "request": "r1"}
    assert (InterviewSession.objects.count(), answers_of(session)) == (1, {})


def test_a_queue_for_one_resident_never_enters_the_form_of_another(send, session, site):
    assert send(session.pk, start(study.enrol(site, "2")), tap("q1", 3))["qolsite"] == "denied"
    assert answers_of(session) == {}


@pytest.mark.parametrize(
    "bad",
    [
        *(tap("q2", value) for value in (7, "x", "\0", 1.5, True, [1], {"missing": "skipped"}, 10**400)),
        tap("q2", float("nan")),
        tap("q2", 1, old=[]),
        tap("q99", 1),
        queued("note", item="q2", old=None, new=5),
        queued("note", item="q2", old=None, new="x" * 20_000),
        finish(reason=" "),
        finish(reason="x" * 20_000),
    ],
)
def test_a_bad_change_is_named_and_nothing_is_stored(send, participant, bad):
    reply = send(uuid4(), start(participant), tap("q1", 3), bad)
    assert (reply["qolsite"], reply["change"]) == ("refused", bad["id"])
    assert reply["message"]
    assert not InterviewSession.objects.exists()
    assert not Receipt.objects.exists()


def test_other_content_under_the_same_id_is_refused(send, session):
    first = tap("q1", 3)
    assert send(session.pk, first, first | {"new": 4})["qolsite"] == "refused"
    send(session.pk, first)
    assert send(session.pk, first | {"new": 4})["qolsite"] == "refused"
    assert answers_of(session) == {"q1": 3}


@pytest.mark.parametrize("body", [b"", b"{", b"[]", b"\xff", b'{"format": 2}', b"[" * 5000])
def test_a_malformed_request_is_told_so(as_user, interviewer, body):
    response = as_user(interviewer).post("/sync/", body, content_type="application/json")
    assert (response.status_code, response.json()["qolsite"]) == (400, "malformed")


def test_a_second_form_for_a_visit_is_taken_from_a_tablet_that_did_not_know(send, participant, interviewer):
    visit = Visit.objects.create(name="Week 9", day=63)
    study.start(participant, interviewer, visit=visit)
    form = uuid4()
    send(form, start(participant, visit=visit.pk))
    assert "Started offline" in InterviewSession.objects.get(pk=form).repeat_reason


def test_the_kit_has_the_numbers_of_own_residents_and_the_answers_of_open_forms(
    as_user, session, participant, interviewer, other_site
):
    study.enrol(other_site, "900")
    study.completed(participant, interviewer, answers={"q1": 3})
    kit = as_user(interviewer).get("/sync/kit/").json()
    assert [resident["number"] for resident in kit["participants"]] == ["001017"]
    assert [form["id"] for form in kit["forms"]] == [str(session.pk)]
    assert not any(private in json.dumps(kit) for private in ("Testname", "Room-12B", "female", "2026-01-05"))


@pytest.mark.parametrize("earlier", ["in the request", "sent again"])
def test_a_blind_answer_replaces_what_its_tablet_gave_before(send, session, earlier):
    first, blind = tap("q1", 3), tap("q1", 7) | {"blind": True}
    if earlier == "sent again":
        send(session.pk, first)
    form = send(session.pk, first, blind)["form"]
    assert (form["answers"], form["conflict"]) == ({"q1": 7}, False)


@pytest.mark.parametrize("earlier", [[], [3]])
def test_it_does_not_replace_what_its_author_gave_on_another_tablet(send, session, earlier):
    reopened = send(session.pk, tap("q1", 2))["form"]
    taps = *[tap("q1", code) for code in earlier], tap("q1", 7) | {"blind": True}
    form = send(session.pk, *taps, about=reopened)["form"]
    assert (form["answers"], session.conflicts.get(resolved_at=None).offered) == ({"q1": 2}, 7)
