"""Queued changes that meet what happened on the server meanwhile."""

from uuid import uuid4

import pytest

from instruments import parse
from qolsite.interviews import catalogue, conflicts
from qolsite.interviews.models import InterviewSession
from qolsite.library import rescoring
from qolsite.review.actions import return_form
from tests import study
from tests.backups.sleep_study import DIARY, findings
from tests.interviews.sync.test_sync import HOUR, finish, held, queued, send, start, tap  # noqa: F401
from tests.study import answers_of

# ruff: noqa: F811


def waiting(session):
    return list(session.conflicts.filter(resolved_at=None).values_list("item", "offered"))


def taps(item, *values):
    return [tap(item, new, old) for old, new in zip((None, *values), values, strict=False)]


@pytest.fixture(params=["in one request", "in a request each"])
def send_all(request, send):
    def sent(session, changes):
        for batch in [changes] if request.param == "in one request" else [[change] for change in changes]:
            assert send(session.pk, *batch)["qolsite"] == "saved"

    return sent


@pytest.mark.parametrize("tapped", [(1, 2, 3), (2, 3), (1, 3), (1, 2, 1, 2, 3)])
def test_a_colleagues_answer_stays_and_only_the_last_tap_is_held(send_all, session, coordinator, tapped):
    study.answer(session, coordinator, q2=2)
    send_all(session, taps("q2", *tapped))
    assert (answers_of(session), held(session), waiting(session)) == (
        {"q2": 2},
        [("q2", 3, "stale")],
        [("q2", 3)],
    )
    assert findings() == []


def test_taps_that_end_on_the_stored_answer_leave_nothing_to_choose(send_all, send, session, coordinator):
    study.answer(session, coordinator, q2=2)
    send_all(session, taps("q2", 1, 2))
    assert (waiting(session), send(session.pk)["form"]["conflict"]) == ([], False)


def test_late_taps_are_held_once_and_a_tap_that_was_taken_back_is_not(send_all, participant, interviewer):
    session = study.completed(participant, interviewer)
    send_all(session, [*taps("q2", 1, 2, 3), *taps("q1", 5, None)])
    assert waiting(session) == [("q2", 3)]


def test_once_someone_has_chosen_the_answer_can_be_changed_again(send, session, interviewer, coordinator):
    study.answer(session, coordinator, q2=2)
    revision = send(session.pk, tap("q2", 1))["form"]["revision"]
    conflicts.resolve(
        session, session.conflicts.get().pk, use_offered=False, revision=revision, by=interviewer
    )
    assert send(session.pk, tap("q2", 3, old=2))["form"]["answers"] == {"q2": 3}


@pytest.mark.parametrize("tapped", [(2, 3), (1, 2, 3)])
def test_a_second_tab_may_change_its_users_own_answer(send_all, session, interviewer, tapped):
    study.answer(session, interviewer, q2=2)
    send_all(session, taps("q2", *tapped))
    assert (answers_of(session), waiting(session)) == ({"q2": 3}, [])


def test_a_note_that_was_cleared_can_be_typed_again(send_all, session):
    def note(old, new):
        return queued("note", item="q1", old=old, new=new)

    send_all(session, [note(None, "First "), tap("q1", 3), note("First ", ""), note("", "Second")])
    assert (session.responses.get().note, held(session)) == ("Second", [])


@pytest.fixture
def returned(participant, interviewer, coordinator):
    session = study.completed(participant, interviewer)
    return_form(session, by=coordinator, reason="Ask 5a again")
    return session


@pytest.mark.parametrize(
    "older", [finish(at=-HOUR), finish(at=HOUR), finish() | {"revision": 0}, finish() | {"revision": -1}]
)
def test_a_finish_from_before_a_return_leaves_the_form_returned(send, returned, older):
    assert send(returned.pk, older)["form"]["status"] == "returned"
    returned.refresh_from_db()
    assert returned.status_reason == "Ask 5a again"


@pytest.mark.parametrize("released", [True, False])
def test_a_finish_that_knew_of_the_return_finishes(send, returned, released):
    last = finish() if released else finish(at=-HOUR) | {"revision": returned.revision}
    send(returned.pk, tap("q1", 3))
    assert send(returned.pk, last)["form"]["status"] == "completed"


def test_a_form_that_arrives_after_a_rescore_gets_the_corrected_key(send, participant, administrator):
    old = catalogue.publish(parse(DIARY), DIARY, by=administrator).version_id
    send(uuid4(), start(participant) | {"version": old})
    corrected = DIARY.replace("{1: 100, 2: 0.1, 3: 0}", "{1: 100, 2: 40, 3: 0}")
    diary = catalogue.publish(parse(corrected), corrected, by=administrator)
    seen = rescoring.preview(diary, by=administrator).seen
    rescoring.rescore("diary", seen=seen, reason="A slip in the key", by=administrator)
    send(late := uuid4(), start(participant) | {"version": old}, tap("nap", 2), tap("doze", 1))
    session = InterviewSession.objects.get(pk=late)
    assert (session.version_id, session.key_id) == (old, diary.version_id)
    assert study.scores_of(session) == {"alert": (40 + 100) / 2}
    assert findings() == []
