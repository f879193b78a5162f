from django.urls import reverse

from qolsite.audit import trail
from qolsite.interviews import conflicts
from qolsite.interviews.recording import Change, record
from tests import study


def history(client, session, item):
    return client.get(reverse("history", args=[session.pk, item]))


def lines(response):
    return [str(line) for told in reversed(response.context["page"]) for line in told.lines]


def test_the_history_tells_one_answers_whole_story(session, interviewer, coordinator, as_user):
    study.answer(session, interviewer, q1=0, q2=1)
    record(session, [Change("q1", "Unsure", is_note=True)], by=interviewer)
    [held] = record(session, [Change("q1", 10, old=None)], by=coordinator).conflicts
    conflicts.resolve(session, held.pk, use_offered=True, revision=session.revision, by=coordinator)
    trail.record(
        "query.opened", session, by=coordinator, reason="Sure?", changes=[{"field": "q1", "query": 7}]
    )
    response = history(as_user(interviewer), session, "q1")
    assert lines(response) == [
        "Question 1: Worst (0)",
        "Note on question 1: “Unsure”",
        "Question 1: Best (10) – held back: someone else changed it first",
        "Question 1: from Worst (0) to Best (10)",
        "Question 1: Best (10) – kept instead of Worst (0)",
        "Question 1 – query 7",
    ]
    assert "Sure?" in response.text


def test_a_withdrawn_answer_says_why_it_went(session, interviewer, as_user):
    study.answer(session, interviewer, q51a=1, q51b=2)
    study.answer(session, interviewer, q51a=2)
    assert (
        "withdrawn, as another answer rules it out"
        in lines(history(as_user(interviewer), session, "q51b"))[1]
    )


def test_a_statistician_sees_no_text_answer_note_or_reason(participant, coordinator, statistician, as_user):
    form = study.start(participant, coordinator, "soca_ql", {"q37": 4})
    study.answer(form, coordinator, reason="Secret reason", q37_other="Secret answer")
    record(form, [Change("q37_other", "Secret note", is_note=True)], by=coordinator)
    record(form, [Change("q37_other", "Secret offer", old=None)], by=coordinator)
    assert history(as_user(coordinator), form, "q37_other").text.count("Secret") == 5
    response = history(as_user(statistician), form, "q37_other")
    assert len(lines(response)) == 3 and "Secret" not in response.text


def test_an_unknown_item_has_no_history(session, interviewer, as_user):
    assert history(as_user(interviewer), session, "status").status_code == 404


def test_the_question_is_shown_with_its_stress_and_no_stars(session, interviewer, as_user):
    assert "<strong>difficulty transferring" in history(as_user(interviewer), session, "q35a").text
