from django.contrib.sessions.backends.db import SessionStore
from django.db import connection
from django.test import RequestFactory
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from qolsite.accounts import idle
from tests import study
from tests.accounts.sign_in import code, give_app, is_in, sit_idle, try_code, try_password
from tests.interviews.sync.test_sync import post, tap

PAGE = {"Accept": "text/html"}


def test_background_requests_do_not_keep_a_login_alive(interviewer, session, as_user):
    client = as_user(interviewer)
    sit_idle(29)
    for url in ("/sync/kit/", "/healthz", "/offline/", "/service-worker.js", reverse("activity")):
        assert client.get(url).status_code == 200
    assert post(client, interviewer, session.pk, [])["qolsite"] == "saved"
    sit_idle(1)
    assert client.post(reverse("activity")).json()["user"] is None
    assert client.get("/", headers=PAGE).status_code == 302
    assert post(client, interviewer, session.pk, [tap("q1", 3)])["qolsite"] == "sign_in"
    assert "Sign out" not in client.get("/no-such-page/").text


def test_a_page_a_tap_and_an_answer_each_start_the_time_again(interviewer, session, as_user):
    client = as_user(interviewer)
    sit_idle(20)
    client.get("/", headers=PAGE)
    sit_idle(20)
    client.post(reverse("activity"))
    sit_idle(20)
    post(client, interviewer, session.pk, [tap("q1", 3)])
    sit_idle(20)
    assert is_in(client)


def test_activity_is_written_once_a_minute(interviewer, as_user):
    client = as_user(interviewer)
    sit_idle(1)
    with CaptureQueriesContext(connection) as made:
        for _ in range(3):
            client.post(reverse("activity"))
    assert sum(query["sql"].startswith("UPDATE") for query in made) == 1


def test_a_tablet_stays_handed_over_through_a_late_tap_and_the_timeout(interviewer, participant, as_user):
    client, form = as_user(interviewer), study.start(participant, interviewer, "eq5d3l")
    sit_idle(2)
    under_way = RequestFactory().post("/")
    under_way.session = SessionStore(client.session.session_key)
    assert idle.seconds_left(under_way)
    client.post(reverse("hand_over", args=[form.pk]))
    idle.note_activity(under_way)
    assert not under_way.session.modified
    assert client.get("/").url == reverse("interview", args=[form.pk])
    sit_idle(30)
    assert client.get("/").url.startswith(reverse("login"))
    assert client.session["handed_over"] == str(form.pk)


def post_late(client, site):
    sit_idle(30)
    response = client.post(reverse("enrol"), {"number": "7", "site": site.pk, "name": "A <b> name"})
    assert "What you typed is kept" in response.text
    return response.context["held"]


def test_a_form_posted_too_late_is_offered_again_after_both_steps(interviewer, site, as_user):
    give_app(interviewer)
    client = as_user(interviewer)
    old_key, held = client.session.session_key, post_late(client, site)
    assert held in try_password("interviewer", "wrong", client, held=held).text
    asked = try_password("interviewer", client=client, held=held)
    assert held in asked.text
    offer = try_code(asked, code(), held=held)
    assert 'value="A &lt;b&gt; name"' in offer.text
    assert client.session.session_key != old_key
    assert (
        "A &lt;b&gt; name"
        in client.post(offer.context["to"], dict(offer.context["fields"]), follow=True).text
    )


def test_another_user_is_not_offered_it(interviewer, coordinator, site, as_user):
    client = as_user(interviewer)
    assert try_password("coordinator", client=client, held=post_late(client, site)).url == "/"


def test_signing_out_too_late_just_signs_out(interviewer, as_user):
    client = as_user(interviewer)
    sit_idle(30)
    assert client.post(reverse("logout")).url == reverse("login")
