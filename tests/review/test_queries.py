import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from qolsite.base.refusal import Refusal
from qolsite.interviews import lifecycle
from qolsite.interviews.recording import Change, record
from qolsite.review import actions, queries
from tests import study
from tests.review.test_races import race


@pytest.fixture
def form(participant, interviewer):
    return study.completed(participant, interviewer, answers={"q1": 7, "q5a": 3, "q5b": 1})


@pytest.fixture
def query(form, coordinator):
    return queries.ask(form, "q5a", by=coordinator, text="The note says she reads <b>daily</b>.")


def test_a_query_blocks_approval_until_it_is_closed(form, query, interviewer, coordinator):
    queries.reply(form, "q5a", by=interviewer, text="She does, with effort.")
    with pytest.raises(Refusal, match="They are on: 5a"):
        actions.approve(form, by=coordinator, revision=form.revision)
    queries.close(form, "q5a", by=coordinator, seen=query.messages.last().pk)
    actions.approve(form, by=coordinator, revision=form.revision)
    assert study.actions_on(form)[3:6] == ["query.opened", "query.replied", "query.closed"]


def test_an_interviewer_may_correct_the_queried_question_and_no_other(form, query, interviewer):
    with pytest.raises(PermissionDenied):
        queries.correct(form, "q5a", [Change("q1", 2)], by=interviewer, reason="Slip")
    with pytest.raises(Refusal, match="no open query"):
        queries.correct(form, "q1", [Change("q1", 2)], by=interviewer, reason="Slip")
    queries.correct(form, "q5a", [Change("q5a", 1)], by=interviewer, reason="Slip")
    query.refresh_from_db()
    assert (study.answers_of(form), study.scores_of(form)["reading"]) == ({"q1": 7, "q5a": 1}, 100)
    assert (query.state, query.messages.last().text) == ("answered", "Corrected: Slip")


def test_only_a_coordinator_asks_and_closes(form, query, interviewer):
    with pytest.raises(PermissionDenied):
        queries.ask(form, "q1", by=interviewer, text="Why?")
    with pytest.raises(PermissionDenied):
        queries.close(form, "q5a", by=interviewer, seen=query.messages.last().pk)


def test_a_query_is_not_closed_over_a_reply_that_the_closer_has_not_seen(
    form, query, interviewer, coordinator
):
    seen = query.messages.last().pk
    queries.reply(form, "q5a", by=interviewer, text="It is wrong; wait.")
    with pytest.raises(Refusal, match="new message"):
        queries.close(form, "q5a", by=coordinator, seen=seen)


def test_a_query_waits_on_the_home_page_and_its_text_stays_text(query, interviewer, statistician, as_user):
    client = as_user(interviewer)
    assert query.get_absolute_url() in client.get(reverse("home")).text
    assert "reads &lt;b&gt;daily" in client.get(query.get_absolute_url()).text
    for url in (query.session.get_absolute_url(), reverse("history", args=[query.session_id, "q5a"])):
        assert "The note says" not in as_user(statistician).get(url).text


def test_a_form_is_never_signed_with_a_query_that_raced_the_signature(
    shared_db, participant, interviewer, coordinator
):
    for _ in range(8):
        form = study.completed(participant, interviewer)
        signed, asked = race(
            lambda form=form, seen=form.revision: actions.approve(form, by=coordinator, revision=seen),
            lambda form=form: queries.ask(form, "q1", by=coordinator, text="Why?"),
        )
        assert signed != asked


def test_two_corrections_at_once_leave_one_stored_and_one_held(shared_db, form, coordinator):
    race(
        *(
            lambda new=new: record(form, [Change("q1", new, old=7)], by=coordinator, reason="Slip")
            for new in (2, 9)
        )
    )
    assert {study.answers_of(form)["q1"], form.conflicts.get().offered} == {2, 9}


def test_a_coordinator_who_took_over_an_interview_cannot_sign_it(session, coordinator):
    lifecycle.finish(session, by=coordinator, reason="Tired")
    with pytest.raises(Refusal, match="your own interview"):
        actions.approve(session, by=coordinator, revision=session.revision)
