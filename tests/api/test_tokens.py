import re
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from qolsite.accounts import actions, tokens
from qolsite.accounts.models import ApiToken, User
from qolsite.audit.models import AuditEvent

SITES = "/api/v1/sites"


def test_a_token_is_shown_once_and_kept_nowhere(coordinator, as_user):
    browser = as_user(coordinator)
    made = browser.post(reverse("tokens"), {"name": "<b>Laptop"})
    (secret,) = re.findall(r"qol_[\w-]{43}", made.text)
    assert made["Cache-Control"] == "no-store"
    assert Client().get(SITES, headers={"Authorization": f"Bearer {secret}"}).status_code == 200
    listed = browser.get(reverse("tokens")).text
    assert "&lt;b&gt;Laptop" in listed
    kept = [listed, dict(browser.session), list(ApiToken.objects.values()), list(AuditEvent.objects.values())]
    assert secret not in str(kept)


def test_reloading_the_page_makes_no_second_token(coordinator, as_user):
    for _ in range(2):
        page = as_user(coordinator).post(reverse("tokens"), {"name": "Laptop"})
    assert "a token of that name already" in page.text
    assert ApiToken.objects.count() == 1


@pytest.mark.parametrize("revoker", ["coordinator", "administrator"])
def test_a_revoked_token_stops_at_once(revoker, coordinator, administrator, script_of, as_user, request):
    script, by = script_of(coordinator), request.getfixturevalue(revoker)
    assert script.get(SITES).status_code == 200
    for _ in range(2):
        as_user(by).post(reverse("token_revoke", args=[ApiToken.objects.get().pk]))
    assert script.get(SITES).status_code == 401
    events = AuditEvent.objects.filter(action__startswith="token.").order_by("id")
    assert list(events.values_list("action", "actor", "subject")) == [
        ("token.created", "coordinator", "coordinator"),
        ("token.revoked", by.username, "coordinator"),
    ]


def test_only_an_administrator_sees_or_revokes_the_tokens_of_others(
    coordinator, statistician, administrator, as_user
):
    tokens.create("Laptop", by=coordinator)
    assert "Laptop" in as_user(administrator).get(reverse("all_tokens")).text
    assert "Laptop" not in as_user(statistician).get(reverse("tokens")).text
    with pytest.raises(PermissionDenied):
        tokens.revoke(ApiToken.objects.get(), by=statistician)


def test_letting_a_user_back_in_does_not_revive_their_tokens(coordinator, site, administrator, script_of):
    script = script_of(coordinator)
    for coordinator.is_active in (False, True):
        actions.save_user(coordinator, sites=[site], by=administrator)
        assert script.get(SITES).status_code == 401


def test_a_user_who_was_just_deactivated_gets_no_token(coordinator):
    User.objects.filter(pk=coordinator.pk).update(is_active=False)
    with pytest.raises(PermissionDenied):
        tokens.create("Late", by=coordinator)


def test_the_last_use_is_kept(coordinator, script_of):
    script, start = script_of(coordinator), timezone.now()
    for before in (None, start - timedelta(minutes=2)):
        ApiToken.objects.update(last_used_at=before)
        script.get(SITES)
        assert ApiToken.objects.get().last_used_at >= start


@pytest.mark.parametrize(
    "header", ["", "Bearer", "Bearer ", "Bearer qol_é", "Basic {secret}", "Bearer {hash}"]
)
def test_anything_but_a_token_gets_401_as_json(header, coordinator):
    secret = tokens.create("Laptop", by=coordinator)
    sent = header.format(secret=secret, hash=ApiToken.objects.get().hash)
    response = Client().get(SITES, {"token": secret}, headers={"Authorization": sent})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert "Bearer TOKEN" in response.json()["detail"]


def test_a_token_opens_no_page(coordinator, script_of):
    assert script_of(coordinator).get(reverse("participants")).url.startswith(reverse("login"))
