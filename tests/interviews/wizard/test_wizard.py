"""The wizard as plain pages and posts."""

import html
import re
import uuid

import pytest
from django.urls import reverse

from instruments import Missing
from qolsite.interviews import storage
from qolsite.interviews.models import Flag, InterviewSession, Status
from qolsite.participants.models import Visit
from tests import study
from tests.study import actions_on, answer, answers_of, scores_of


class Wizard:
    def __init__(self, client, session):
        self.client, self.url = client, reverse("interview", args=[session.pk])

    def open(self, at=""):
        return self._arrive(self.client.get(self.url, {"at": at}))

    def press(self, go="next", **fields):
        hidden = {name: self.hidden(name) for name in ("_page", "_seen") if self.hidden(name)}
        return self._arrive(self.client.post(self.url, hidden | {"_go": go} | fields, follow=True))

    def _arrive(self, response):
        self.status, self.text = response.status_code, html.unescape(response.text)
        self.html = response.text
        return self

    def hidden(self, name):
        found = re.search(f'name="{name}" value="([^"]*)"', self.html)
        return found and html.unescape(found[1])

    @property
    def at(self):
        return self.hidden("_page")

    def shows(self, item):
        return bool(re.search(rf'data-item="{item}"\s*>', self.html))


@pytest.fixture
def wizard(session, interviewer, as_user):
    return Wizard(as_user(interviewer), session).open()


def test_each_page_is_saved_whichever_way_one_leaves_it(wizard, session):
    assert wizard.press(q1="7").at == "q2"
    assert wizard.press("back", q2="3").at == "q1"
    assert wizard.press("summary", q1="8").at == "_summary"
    assert "Resume" in wizard.open("q3a").press("pause", q3a="1").text
    assert answers_of(session) == {"q1": 8, "q2": 3, "q3a": 1}


def test_part_b_appears_only_when_part_a_calls_for_it(wizard, session):
    assert not wizard.open("q5a").shows("q5b")
    assert wizard.press(q5a="3").at == "q5a"
    assert wizard.shows("q5b")
    assert wizard.press(q5a="3", q5b="2").at == "q6a"
    assert wizard.open("q5a").press(q5a="1", q5b="2").at == "q6a"
    assert answers_of(session) == {"q5a": 1}


def test_a_colleague_resumes_where_the_interview_broke_off(wizard, session, coordinator, as_user):
    wizard.press(q1="7").press(q2="refused").press("pause", q3a="2")
    assert Wizard(as_user(coordinator), session).open().at == "q3a"


def test_refused_could_not_answer_and_a_note_are_recorded_and_can_be_cleared(wizard, session):
    wizard.press(q1="refused", _note="<b>Asleep</b>").press(q2="unable")
    assert answers_of(session) == {"q1": Missing.REFUSED, "q2": Missing.UNABLE}
    assert storage.load(session).notes == {"q1": "<b>Asleep</b>"}
    assert "&lt;b&gt;Asleep" in wizard.open("_summary").html
    assert "<b>Asleep" not in wizard.html
    wizard.open("q1").press("stay", q1="refused", _clear="q1", _note="")
    assert answers_of(session) == {"q2": Missing.UNABLE}
    assert storage.load(session).notes == {}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"q1": "11"}, "'11' is not one of the codes"),
        ({"q1": "4", "q99": "1"}, "This page has no item 'q99'"),
        ({"q1": "4", "_seen": "[1"}, "The page is damaged"),
    ],
)
def test_a_bad_page_is_refused_and_keeps_what_was_typed(wizard, session, fields, message):
    wizard.press("stay", q1="7").press(_note="Kept", **fields)
    assert (wizard.status, answers_of(session)) == (400, {"q1": 7})
    assert message in wizard.text
    assert ">Kept</textarea>" in wizard.text


def test_a_locked_form_refuses_a_page_that_was_open_before(wizard, session):
    InterviewSession.objects.update(status=Status.APPROVED)
    assert "approved and locked" in wizard.press(q1="7").text
    assert answers_of(session) == {}


def test_finishing_with_gaps_asks_for_a_reason(wizard, session):
    assert "57 questions are still open" in wizard.open("_summary").press("finish").text
    wizard.press("finish", _reason="Too tired")
    session.refresh_from_db()
    assert (session.status, session.gap_reason) == (Status.COMPLETED, "Too tired")


def test_posting_a_page_twice_changes_it_once(wizard, session):
    data = {"_page": "q1", "_seen": wizard.hidden("_seen"), "q1": "7"}
    wizard.client.post(wizard.url, data)
    wizard.client.post(wizard.url, data)
    assert actions_on(session) == ["form.started", "answers.saved"]


def test_an_untouched_answer_does_not_undo_a_colleagues_change(wizard, session, coordinator):
    wizard.press("stay", q1="7")
    answer(session, coordinator, q1=2)
    wizard.press(q1="7")
    assert answers_of(session) == {"q1": 2}
    assert not session.conflicts.exists()


@pytest.mark.parametrize(("button", "stands"), [("keep_stored", 2), ("use_offered", 7)])
def test_two_people_change_one_answer_and_one_of_them_chooses(wizard, session, coordinator, button, stands):
    answer(session, coordinator, q1=2)
    assert "Choose which stands" in wizard.press(q1="7").text
    session.refresh_from_db()
    url, choice = (
        reverse("conflicts", args=[session.pk]),
        {"conflict": session.conflicts.get().pk, button: ""},
    )
    assert "has changed since" in wizard.client.post(url, choice | {"revision": 0}, follow=True).text
    wizard.client.post(url, choice | {"revision": session.revision})
    session.refresh_from_db()
    assert scores_of(session)["general_vision"] == 10 * stands
    assert not session.flags & Flag.CONFLICT


def test_a_correction_needs_a_reason_and_scores_again(participant, interviewer, coordinator, as_user):
    session = study.completed(participant, interviewer, answers={"q1": 3})
    client, url = as_user(coordinator), reverse("correct", args=[session.pk, "q1"])
    assert "needs a reason" in client.post(url, {"q1": "9"}).text
    client.post(url, {"q1": "9", "_reason": "Misheard"})
    assert scores_of(session)["general_vision"] == 90


def test_a_double_tap_on_start_makes_one_form(participant, interviewer, as_user):
    client, url = as_user(interviewer), reverse("start", args=[participant.pk])
    data = {
        "instrument": "nhvqol",
        "visit": Visit.objects.create(name="Baseline").pk,
        "session_id": uuid.uuid4(),
    }
    assert client.post(url, data).url == client.post(url, data).url
    assert participant.sessions.count() == 1


def test_a_second_form_for_a_visit_needs_a_reason(participant, interviewer, as_user):
    visit = Visit.objects.create(name="Baseline")
    study.start(participant, interviewer, visit=visit)
    client, url = as_user(interviewer), reverse("start", args=[participant.pk])
    data = {"instrument": "nhvqol", "visit": visit.pk}
    assert "Say why it needs a second" in client.post(url, data).text
    client.post(url, data | {"repeat_reason": "New glasses"})
    assert participant.sessions.filter(repeat_reason="New glasses").count() == 1


def test_a_practice_run_scores_and_stores_nothing(statistician, as_user, django_assert_max_num_queries):
    client, url = as_user(statistician), reverse("practice", args=["nhvqol"])
    page = client.post(url, {"_page": "q1", "q1": "7", "_go": "next"})
    page = client.post(url, {"_page": "q2", "q2": "3", "_go": "summary", "_answers": page.context["carried"]})
    with django_assert_max_num_queries(20) as queries:
        page = client.post(url, {"_page": "_summary", "_go": "finish", "_answers": page.context["carried"]})
    assert page.context["scores"][0].score.value == (70 + 60) / 2
    assert all(query["sql"].startswith("SELECT") for query in queries.captured_queries)
    assert not InterviewSession.objects.exists()
