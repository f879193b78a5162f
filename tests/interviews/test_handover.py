import pytest
from django.urls import reverse

from qolsite.interviews.recording import Change, record
from tests import study
from tests.access.test_every_url import PRIVATE, RULES, records  # noqa: F401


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
