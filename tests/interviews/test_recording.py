import pytest
from django.core.exceptions import PermissionDenied

from instruments import Missing
from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.interviews import lifecycle, storage
from qolsite.interviews.models import InterviewSession, Status
from qolsite.interviews.recording import Change, record
from tests.study import actions_on, answer, answers_of, completed, scores_of


def test_a_save_stores_the_answers_their_scores_and_one_audit_row(session, interviewer):
    answer(session, interviewer, q5a=2, q5b=1, q8a=4)
    assert answers_of(session) == {"q5a": 2, "q5b": 1, "q8a": 4}
    assert scores_of(session)["reading"] == (75 + 25) / 2
    assert actions_on(session) == ["form.started", "answers.saved"]


def test_changing_part_a_withdraws_part_b_into_the_history(session, interviewer):
    answer(session, interviewer, q51a=1, q51b=3)
    assert scores_of(session)["ocular_symptoms"] == 0
    answer(session, interviewer, q51a=2)
    assert answers_of(session) == {"q51a": 2}
    assert scores_of(session)["ocular_symptoms"] == 100
    assert AuditEvent.objects.first().changes == [
        {"field": "q51a", "old": 1, "new": 2},
        {"field": "q51b", "old": 3, "new": None, "withdrawn": True},
    ]


def test_when_everything_is_refused_scores_are_blank_and_not_the_previous_ones(session, interviewer):
    answer(session, interviewer, q1=7, q5a=1)
    answer(session, interviewer, q1=Missing.REFUSED, q5a=Missing.REFUSED)
    assert set(scores_of(session).values()) == {None}


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"q2": 7}, "Question 2: '7' is not one of the codes 1, 2, 3, 4, 5, 6."),
        ({"q99": 1}, "NHVQoL has no item 'q99'."),
        ({"q5b": 1}, "Question 5b is not asked, as the answers stand."),
    ],
)
def test_a_bad_answer_is_refused_with_all_that_came_with_it(session, interviewer, bad, message):
    answer(session, interviewer, q1=3)
    with pytest.raises(Refusal) as refusal:
        answer(session, interviewer, q1=9, **bad)
    assert str(refusal.value) == message
    assert answers_of(session) == {"q1": 3}
    assert scores_of(session)["general_vision"] == 30


@pytest.mark.parametrize("status", [Status.APPROVED, Status.VOIDED])
def test_a_locked_form_refuses_a_write_even_from_a_copy_read_before(session, coordinator, status):
    InterviewSession.objects.update(status=status)
    with pytest.raises(Refusal, match=status.value):
        answer(session, coordinator, reason="Misheard", q1=9)
    assert answers_of(session) == {}


def test_a_completed_form_changes_only_with_a_coordinators_reason(participant, interviewer, coordinator):
    session = completed(participant, interviewer, answers={"q1": 3})
    with pytest.raises(Refusal, match="needs a reason"):
        answer(session, coordinator, q1=9)
    with pytest.raises(PermissionDenied):
        answer(session, interviewer, reason="Misheard", q1=9)
    answer(session, coordinator, reason="Misheard", q1=9)
    assert scores_of(session)["general_vision"] == 90
    assert AuditEvent.objects.first().reason == "Misheard"


def test_nobody_without_the_right_at_that_site_can_record(session, outsider, statistician, administrator):
    for user in (outsider, statistician, administrator):
        with pytest.raises(PermissionDenied):
            answer(session, user, q1=1)


def test_a_change_made_on_a_stale_value_is_kept_beside_the_stored_one(session, interviewer, coordinator):
    answer(session, coordinator, q1=3)
    record(session, [Change("q1", 8, old=None)], by=interviewer)
    assert answers_of(session) == {"q1": 3}
    assert [(c.item, c.offered, c.by) for c in session.conflicts.all()] == [("q1", 8, interviewer)]


def test_an_answer_is_not_stored_if_its_score_cannot_be(session, interviewer, monkeypatch):
    monkeypatch.setattr(storage, "save_scores", lambda *args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        answer(session, interviewer, q1=3)
    assert answers_of(session) == {}


def test_finishing_with_gaps_needs_a_reason(session, interviewer):
    answer(session, interviewer, q1=3)
    with pytest.raises(Refusal, match="56 questions are still open"):
        lifecycle.finish(session, by=interviewer)
    lifecycle.finish(session, by=interviewer, reason="Fell asleep")
    assert (session.status, session.gap_reason) == (Status.COMPLETED, "Fell asleep")
