"""A reset password serves only to choose another. Any that an administrator chose leaves its mark."""

import html
import json
import re
import uuid
from datetime import timedelta
from unittest import mock

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from qolsite.accounts import actions
from qolsite.accounts.models import ApiToken, Study
from qolsite.audit.models import AuditEvent
from qolsite.review import actions as review
from qolsite.review.forms import tick
from qolsite.review.models import Signature
from tests import study
from tests.access.test_every_url import RULES, records  # noqa: F401
from tests.accounts.sign_in import is_in, sit_idle, try_password
from tests.accounts.test_throttle import change
from tests.tablet_client import tap

pytestmark = pytest.mark.slow

RESET, OWN = "what the administrator chose", "what only I know now"
TOLD = "Your password was reset by Test admin"
MARK = "Password reset before signing"
FIRST = "Signed with a first password"


def reset(user, by):
    actions.set_password(user, RESET, by=by)
    return try_password(user.username, RESET).client


def days_later(days):
    return mock.patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(days))


def form_page_after_signing(participant, interviewer, signer, client):
    form = study.completed(participant, interviewer)
    review.approve(form, by=signer, revision=form.revision)
    return client.get(form.get_absolute_url()).text


def test_a_reset_password_opens_only_the_page_that_changes_it(records):  # noqa: F811
    client = reset(records.coordinator, records.administrator)
    for name, rule in RULES.items():
        if "nobody" not in rule.allowed and name not in ("change_password", "logout"):
            url = reverse(name, args=rule.args(records) if rule.args else None)
            response = client.post(url) if rule.post_only else client.get(url)
            if "nobody" in rule.otherwise:
                assert response.status_code == rule.otherwise["nobody"], name
            else:
                assert response.get("Location") == "/accounts/password/", name
    page = client.get("/accounts/password/").text
    assert "Choose your own" in page and "/participants/" not in page
    change(client, OWN, old=RESET)
    assert is_in(client)


def test_it_signs_nothing_and_makes_no_token(participant, interviewer, coordinator, administrator):
    form, client = study.completed(participant, interviewer), reset(coordinator, administrator)
    client.post(reverse("sign", query={"form": tick(form)}), {"password": RESET})
    client.post(reverse("tokens"), {"name": "Mine"})
    assert not Signature.objects.exists() and not ApiToken.objects.exists()


@pytest.fixture
def newcomer(site, administrator, as_user):
    user = {"username": "new", "full_name": "N", "roles": ["coordinator"], "sites": [site.pk]}
    as_user(administrator).post(reverse("user_new"), user | {"password": RESET})
    return try_password("new", RESET).client


def test_a_first_password_opens_every_page_under_a_reminder(newcomer):
    page = newcomer.get("/participants/").text
    assert "An administrator chose your password" in page and "was reset" not in page
    change(newcomer, OWN, old=RESET)
    assert "An administrator chose" not in newcomer.get("/participants/").text


def test_a_signature_made_with_a_first_password_says_so_for_good(newcomer, participant, interviewer):
    def signed_with(password):
        form = study.completed(participant, interviewer)
        newcomer.post(reverse("sign", query={"form": tick(form)}), {"password": password})
        assert form.signatures.exists()
        return form

    first = signed_with(RESET)
    change(newcomer, OWN, old=RESET)
    pages = [newcomer.get(form.get_absolute_url()).text for form in (first, signed_with(OWN))]
    assert [(FIRST in page, "by Test admin" in page) for page in pages] == [(True, True), (False, False)]


def test_the_founder_chose_their_own_first_password(site, as_user):
    token = actions.new_setup_token()
    owner = actions.found_study(token, study_name="S", username="owner", full_name="O", password=OWN)
    page = form_page_after_signing(study.enrol(site, "1"), study.OWNER, owner, as_user(owner))
    assert "Signed by" in page and FIRST not in page


@pytest.mark.parametrize("way", ["reset", "recover"])
def test_a_tablets_queue_waits_until_its_user_has_chosen_a_password(way, session, interviewer, administrator):
    head = {"format": 1, "request": str(uuid.uuid4()), "user": str(interviewer.key), "sent_at": 0}
    queue = json.dumps(head | {"form": str(session.pk), "changes": [tap("q1", 7)]})
    if way == "reset":
        password, client = RESET, reset(interviewer, administrator)
    else:
        password = actions.recover("interviewer", administrator=False, by=study.OWNER)
        client = try_password("interviewer", password).client
    reply = client.post("/sync/", queue, content_type="application/json")
    assert (reply.status_code, reply.json()) == (401, {"qolsite": "sign_in"})
    assert study.answers_of(session) == {}
    change(client, OWN, old=password)
    assert client.post("/sync/", queue, content_type="application/json").json()["qolsite"] == "saved"
    assert study.answers_of(session) == {"q1": 7}


def test_it_does_not_uncover_a_page_that_the_user_left_open(coordinator, administrator):
    assert reset(coordinator, administrator).get("/accounts/activity/").json()["user"] != str(coordinator.key)


def test_what_was_posted_too_late_is_carried_through_the_change(site, interviewer, administrator, as_user):
    def held(response):
        return html.unescape(re.search(r'name="held" value="(.*?)"', response.text)[1])

    client = as_user(interviewer)
    sit_idle(31)
    asked = client.post(reverse("enrol"), {"number": "4711", "site": site.pk})
    actions.set_password(interviewer, RESET, by=administrator)
    asked = try_password("interviewer", RESET, client, held=held(asked))
    assert 'value="4711"' not in asked.text and 'action="/accounts/password/"' in asked.text
    for again in ("mistyped", OWN):
        passwords = {"old_password": RESET, "new_password1": OWN, "new_password2": again}
        asked = client.post("/accounts/password/", passwords | {"held": held(asked)})
    assert 'name="number" value="4711"' in asked.text


def test_the_user_is_told_even_if_the_administrator_signed_in_first(coordinator, administrator):
    taken = reset(coordinator, administrator)
    assert TOLD in taken.get("/", follow=True).text
    change(taken, OWN, old=RESET)
    assert TOLD in try_password("coordinator", OWN).client.get("/").text
    with days_later(8):
        client = try_password("coordinator", OWN).client
        assert TOLD not in client.get("/").text
        assert TOLD in client.get("/accounts/password/").text


def test_a_reset_is_told_however_late_the_next_sign_in_is(coordinator, administrator):
    actions.set_password(coordinator, RESET, by=administrator)
    with days_later(90):
        assert TOLD in try_password("coordinator", RESET).client.get("/", follow=True).text


@pytest.mark.parametrize("days, is_marked", [(0, True), (6, True), (8, False)])
def test_a_signature_shows_a_reset_shortly_before_it(
    days, is_marked, participant, interviewer, coordinator, administrator, as_user
):
    change(reset(coordinator, administrator), OWN, old=RESET)
    form = study.completed(participant, interviewer)
    review.approve(form, by=coordinator, revision=form.revision)
    form.signatures.update(signed_at=timezone.now() + timedelta(days))
    page = as_user(interviewer).get(form.get_absolute_url()).text
    assert (MARK in page, "by Test admin" in page) == (is_marked, is_marked)


def test_an_old_reset_is_shown_if_its_password_was_replaced_only_just_now(
    participant, interviewer, coordinator, administrator, as_user
):
    long_ago = {"at": timezone.now() - timedelta(90), "actor": "admin", "actor_id": administrator.pk}
    AuditEvent.objects.create(action="user.password_reset", subject="coordinator", **long_ago)
    actions.set_password(coordinator, OWN, by=coordinator)
    assert MARK in form_page_after_signing(participant, interviewer, coordinator, as_user(interviewer))


def test_the_mark_follows_the_user_and_not_the_username(
    site, participant, interviewer, coordinator, administrator, as_user
):
    change(reset(coordinator, administrator), OWN, old=RESET)
    coordinator.username = "renamed"
    actions.save_user(coordinator, sites=[site], by=administrator)
    heir, client = study.make_user("coordinator", "coordinator", site), as_user(interviewer)
    assert MARK in form_page_after_signing(participant, interviewer, coordinator, client)
    assert MARK not in form_page_after_signing(participant, interviewer, heir, client)


def test_a_reset_after_the_signature_is_not_shown(
    participant, interviewer, coordinator, administrator, as_user
):
    form = study.completed(participant, interviewer)
    review.approve(form, by=coordinator, revision=form.revision)
    reset(coordinator, administrator)
    assert MARK not in as_user(interviewer).get(form.get_absolute_url()).text


def test_the_password_that_the_demo_prints_is_no_reset(coordinator):
    Study.objects.update_or_create(pk=1, defaults={"is_demo": True})
    actions.set_password(coordinator, RESET, by=study.OWNER)
    assert "was reset" not in try_password("coordinator", RESET, Client()).client.get("/").text
