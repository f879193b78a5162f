import pytest
from django.urls import reverse

from qolsite.interviews import storage
from qolsite.interviews.models import InterviewSession
from qolsite.interviews.recording import Change, record
from qolsite.interviews.wizard.handover import LEFT_OPEN
from qolsite.review.actions import amend
from tests import study
from tests.access.test_every_url import PRIVATE, RULES, records  # noqa: F401
from tests.backups.sleep_study import findings
from tests.interviews.sync.test_sync import finish, post, tap


@pytest.fixture
def own_form(participant, coordinator):
    session = study.start(participant, coordinator, "rql42")
    record(session, [Change("q1", "A private note", is_note=True)], by=coordinator)
    return session


@pytest.fixture
def handed(own_form, coordinator, as_user):
    client = as_user(coordinator)
    client.post(reverse("hand_over", args=[own_form.pk]))
    return client


@pytest.mark.slow
def test_a_tablet_that_was_handed_over_reaches_nothing_but_its_form(handed, own_form, records):  # noqa: F811
    own = reverse("interview", args=[own_form.pk])
    reached = set()
    for name, rule in RULES.items():
        url = reverse(name, args=rule.args(records) if rule.args else None)
        for response in [handed.get(url)] + ([] if name == "logout" else [handed.post(url)]):
            assert [text for text in PRIVATE if text in response.getvalue().decode()] == []
            if response.get("Location") != own:
                reached.add(name)
    assert reached == {
        "login",
        "logout",
        "healthz",
        "sync",
        "service_worker",
        "manifest",
        "desk",
        "blank_wizard",
    }
    page = handed.get(own)
    assert page.status_code == 200
    assert [text for text in PRIVATE if text in page.text] == []


def test_the_queue_of_a_tablet_that_was_handed_over_reaches_only_its_form(
    handed, own_form, session, coordinator
):
    def sync(form):
        envelope = {
            "format": 1,
            "request": "r",
            "user": coordinator.key,
            "form": form.pk,
            "sent_at": 0,
            "changes": [],
        }
        return handed.post(reverse("sync"), envelope, content_type="application/json")

    assert sync(session).status_code == 401
    assert sync(own_form).json()["form"]["notes"] == {}


def test_only_signing_in_again_ends_it(handed, own_form):
    handed.post(reverse("interview", args=[own_form.pk]), {"_page": "q1", "q1": 1})
    handed.post(reverse("login"), {"username": "coordinator", "password": "wrong"})
    assert handed.get(reverse("participants")).status_code == 302
    handed.post(reverse("login"), {"username": "coordinator", "password": study.PASSWORD})
    assert handed.get(reverse("participants")).status_code == 200
    own_form.refresh_from_db()
    assert own_form.mode == "self"
    assert "form.handed_over" in study.actions_on(own_form)


def test_a_form_can_start_in_the_residents_hands_if_its_instrument_allows(participant, interviewer, as_user):
    client, url = as_user(interviewer), reverse("start", args=[participant.pk])
    assert "to be read aloud" in client.post(url, {"instrument": "nhvqol", "mode": "self"}).text
    form = client.post(url, {"instrument": "rql42", "mode": "self"}).url
    assert client.get(reverse("home")).url == form


def now(session):
    session.refresh_from_db()
    return session.status, session.mode


def test_a_resident_who_finishes_with_gaps_gives_the_form_back_open(handed, own_form):
    page = handed.post(reverse("interview", args=[own_form.pk]), {"_page": "_summary", "_go": "finish"})
    assert "give the tablet back" in page.text
    assert now(own_form)[0] == "in_progress"


@pytest.mark.parametrize("taken_back", [True, False])
def test_a_residents_queued_finish_leaves_a_form_with_gaps_open(
    handed, own_form, coordinator, as_user, taken_back
):
    client = as_user(coordinator) if taken_back else handed
    reply = post(client, coordinator, own_form.pk, [finish(reason=LEFT_OPEN if taken_back else "")])
    assert (reply["qolsite"], reply["form"]["status"]) == ("saved", "in_progress")


@pytest.mark.parametrize("queued", [True, False])
def test_a_resident_who_has_answered_everything_finishes(participant, coordinator, as_user, queued):
    session, client = study.start(participant, coordinator, "eq5d3l"), as_user(coordinator)
    study.answer(session, coordinator, **{item.id: 1 for item in storage.load(session).sheet.asked()})
    client.post(reverse("hand_over", args=[session.pk]))
    if queued:
        post(client, coordinator, session.pk, [finish(reason=LEFT_OPEN)])
    else:
        client.post(reverse("interview", args=[session.pk]), {"_page": "_summary", "_go": "finish"})
    assert now(session)[0] == "completed"


def test_a_form_that_was_taken_back_at_once_is_an_interview(handed, own_form, coordinator, as_user):
    post(as_user(coordinator), coordinator, own_form.pk, [tap("q1", 1)])
    assert now(own_form)[1] == "interview"
    assert findings() == []


def test_a_form_started_for_the_resident_is_not_theirs_until_they_answer(participant, interviewer, as_user):
    client = as_user(interviewer)
    url = client.post(reverse("start", args=[participant.pk]), {"instrument": "rql42", "mode": "self"}).url
    assert InterviewSession.objects.get().mode == "interview"
    client.post(url, {"_page": "q1", "q1": 1})
    assert InterviewSession.objects.get().mode == "self"
    assert findings() == []


def test_a_residents_tap_counts_as_theirs_when_staff_send_it(own_form, coordinator, as_user):
    post(as_user(coordinator), coordinator, own_form.pk, [tap("q1", 1) | {"by_resident": True}])
    assert now(own_form)[1] == "self"
    assert findings() == []


@pytest.mark.parametrize(("about", "mode"), [(None, "self"), ({}, "interview")])
def test_only_a_released_tablets_taps_go_by_who_holds_it_when_they_are_sent(
    handed, own_form, coordinator, about, mode
):
    post(handed, coordinator, own_form.pk, [tap("q1", 1)], about=about)
    assert now(own_form)[1] == mode


def test_verify_follows_a_mode_that_a_coordinator_has_mended(own_form, coordinator, as_user):
    post(as_user(coordinator), coordinator, own_form.pk, [tap("q1", 1) | {"by_resident": True}])
    own_form.refresh_from_db()
    same = {"date": own_form.date, "visit": None, "revision": own_form.revision}
    amend(own_form, by=coordinator, mode="interview", reason="One stray tap", **same)
    assert (now(own_form)[1], findings()) == ("interview", [])
