"""After a restore, the tablets' copies of a form are joined without losing an answer."""

from uuid import uuid4

import pytest

from qolsite.interviews.models import InterviewSession
from tests import study
from tests.backups.sleep_study import findings
from tests.interviews.held.test_unplaced import lost, place  # noqa: F401
from tests.interviews.sync.test_sync import post, send, tap  # noqa: F401

pytestmark = pytest.mark.slow

# ruff: noqa: F811


def test_answers_that_a_restore_took_from_an_open_form_come_back_from_the_tablet(
    session, interviewer, as_user
):
    study.answer(session, interviewer, q1=3, q2=1)
    about = {
        "revision": 9,
        "answers": {"q3b": 1, "q1": 3, "q2": 4, "q3a": 2, "gone": 1},
        "notes": {"q1": "Tired"},
    }
    change = tap("q3b", 2, old=1)
    for _ in ("sent", "sent again"):
        form = post(as_user(interviewer), interviewer, session.pk, [change], about=about)["form"]
        assert (form["answers"], form["notes"]) == ({"q1": 3, "q2": 1, "q3a": 2, "q3b": 2}, {"q1": "Tired"})
        assert list(session.conflicts.values_list("item", "offered", "cause")) == [("q2", 4, "recovered")]
        assert form["revision"] > 9
    assert findings() == []


def test_an_answer_sent_back_after_a_restore_settles_no_conflict(send, session, coordinator):
    study.answer(session, coordinator, q2=2)
    revision = send(session.pk, tap("q2", 3))["form"]["revision"]
    form = send(session.pk, about={"revision": revision + 1, "answers": {"q2": 2, "q1": 4}})["form"]
    assert (form["answers"], form["conflict"]) == ({"q1": 4, "q2": 2}, True)
    assert list(session.conflicts.values_list("item", "offered", "resolved_at")) == [("q2", 3, None)]


@pytest.mark.parametrize("is_placed", [False, True])
def test_a_second_tablets_fuller_copy_of_a_lost_form_is_kept(send, lost, coordinator, as_user, is_placed):
    form, fuller = uuid4(), {"q1": 3, "q2": 2, "q3a": 2, "q3b": 1}
    send(form, about=lost | {"revision": 1, "answers": {"q1": 3}})
    if is_placed:
        place(as_user(coordinator))
    change = tap("q2", 4, old=2)
    for _ in ("sent", "sent again"):
        reply = send(form, change, about=lost | {"revision": 5, "answers": fuller})["form"]
        assert (reply["answers"], reply["conflict"]) == (fuller | {"q2": 4}, False)


def test_a_held_form_that_was_itself_restored_takes_the_tablets_later_answers(send, lost):
    form = uuid4()
    revision = send(form, tap("q2", 1), about=lost | {"revision": 1, "answers": {}})["form"]["revision"]
    reply = send(form, about=lost | {"revision": revision + 3, "answers": {"q1": 5, "q2": 4}})["form"]
    assert reply["answers"] == {"q1": 5, "q2": 4}
    assert reply["revision"] > revision + 3


def placed(client):
    place(client)
    session = InterviewSession.objects.get()
    return study.answers_of(session), list(session.conflicts.values_list("item", "offered"))


@pytest.mark.parametrize("order", [1, -1])
def test_where_two_tablets_differ_on_a_lost_form_both_are_kept(send, lost, coordinator, as_user, order):
    """The first never had the reply to its taps. The second went on with the form, and corrected q2."""
    form = uuid4()
    first = [tap("q1", 2), tap("q1", 3, old=2), tap("q2", 1)], {"revision": 1, "answers": {}}
    second = [], {"revision": 5, "answers": {"q1": 3, "q2": 4}}
    for changes, known in [first, second][::order]:
        send(form, *changes, about=lost | known)
    assert placed(as_user(coordinator)) == ({"q1": 3, "q2": 1}, [("q2", 4)])


def test_a_copy_from_before_a_second_restore_drops_no_acknowledged_answer(send, lost, coordinator, as_user):
    form = uuid4()
    revision = send(form, tap("q2", 1), about=lost | {"revision": 1, "answers": {}})["form"]["revision"]
    send(form, tap("q1", 6), about=lost | {"revision": revision, "answers": {"q2": 1}})
    send(form, about=lost | {"revision": revision + 3, "answers": {"q2": 1, "q3a": 1}})
    send(form, tap("q2", 2, old=1))
    assert placed(as_user(coordinator)) == ({"q2": 2, "q3a": 1}, [("q1", 6)])


def test_a_gate_on_which_two_tablets_differ_keeps_its_follow_up(send, lost, coordinator, as_user):
    send(form := uuid4(), about=lost | {"revision": 5, "answers": {"q3a": 2, "q3b": 1}})
    send(form, tap("q3a", 1), about=lost | {"revision": 1, "answers": {}})
    assert placed(as_user(coordinator)) == ({"q3a": 1}, [("q3a", 2), ("q3b", 1)])


def test_a_blind_answer_on_a_held_form_drops_no_other_tablets(send, lost, coordinator, as_user):
    send(form := uuid4(), tap("q1", 2), about=lost | {"answers": {}})
    send(form, tap("q1", 7) | {"blind": True}, about=lost | {"answers": {}})
    assert placed(as_user(coordinator)) == ({"q1": 7}, [("q1", 2)])


def test_a_blind_correction_on_a_held_form_is_no_conflict(send, lost, coordinator, as_user):
    send(uuid4(), tap("q1", 3), tap("q1", 7) | {"blind": True}, about=lost | {"answers": {}})
    assert placed(as_user(coordinator)) == ({"q1": 7}, [])


def test_nor_is_one_from_a_tablet_that_was_upgraded_meanwhile(send, lost, coordinator, as_user):
    reply = send(form := uuid4(), tap("q1", 2), tap("q1", 3, old=2))["form"]
    send(form, tap("q1", 4, old=3), about=lost | reply)
    assert placed(as_user(coordinator)) == ({"q1": 4}, [])


def test_nor_is_a_follow_up_that_was_withdrawn_before_a_second_restore(send, lost, coordinator, as_user):
    taps = tap("q3a", 2), tap("q3b", 1), tap("q3a", 1, old=2)
    reply = send(form := uuid4(), *taps, about=lost | {"answers": {}})["form"]
    send(form, about=lost | reply | {"revision": reply["revision"] + 3})
    assert placed(as_user(coordinator)) == ({"q3a": 1}, [])
