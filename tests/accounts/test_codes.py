import pytest
from django.test import Client
from django.urls import reverse

from qolsite.accounts import actions, sign_in_forms
from qolsite.audit.models import AuditEvent
from tests import study
from tests.accounts.sign_in import KEY, code, give_app, is_in, try_code, try_password
from tests.interviews.sync.test_sync import post, tap
from tests.study import PASSWORD

pytestmark = pytest.mark.slow


def test_a_user_sets_up_an_app_with_their_password_and_a_code(interviewer, as_user):
    client, elsewhere, url = as_user(interviewer), as_user(interviewer), reverse("authenticator")
    page = client.get(url)
    key = page.context["form"].new_key
    assert 'src="data:image/svg+xml' in page.text
    assert try_code(page, code(key), url, password="wrong").context["form"].new_key == key
    assert try_code(page, code(key), url, password=PASSWORD).status_code == 302
    assert (is_in(client), is_in(elsewhere)) == (True, False)
    assert "Enter your code" in try_password("interviewer").text
    assert key not in str(list(AuditEvent.objects.values()))
    try_code(client.get(url), code(key, 1), url, password=PASSWORD)
    assert is_in(client)
    assert try_password("interviewer").status_code == 302


def test_nothing_opens_between_the_password_and_the_code(interviewer, session):
    give_app(interviewer)
    asked = try_password("interviewer", next="/participants/")
    assert KEY not in asked.text
    assert not is_in(asked.client)
    assert post(asked.client, interviewer, session.pk, [tap("q1", 3)])["qolsite"] == "sign_in"
    assert 'name="next" value="/participants/"' in asked.text
    assert try_code(asked, code(), next="/participants/").url == "/participants/"
    assert is_in(asked.client)


def test_a_password_alone_does_not_take_a_tablet_back(interviewer, participant, as_user):

    give_app(interviewer)
    client, form = as_user(interviewer), study.start(participant, interviewer, "eq5d3l")
    client.post(reverse("hand_over", args=[form.pk]))
    asked = try_password("interviewer", client=client)
    assert not is_in(client)
    try_code(asked, code())
    assert is_in(client)


def test_a_code_and_a_ticket_work_once(interviewer):
    give_app(interviewer)
    first, typed = try_password("interviewer"), code()
    assert try_code(first, typed).status_code == 302
    assert "has been used" in try_code(try_password("interviewer"), typed).text
    assert "Start again" in try_code(first, code(steps_ahead=1)).text


def test_a_late_or_damaged_ticket_leads_back_to_the_password(interviewer, client, monkeypatch):
    give_app(interviewer)
    for ticket in ("", "x:y", f"{interviewer.key}::a:b"):
        assert "Start again" in client.post(reverse("login"), {"ticket": ticket, "code": code()}).text
    monkeypatch.setattr(sign_in_forms, "TICKET_SECONDS", -1)
    assert "Start again" in try_code(try_password("interviewer"), code()).text


def test_a_right_password_earns_no_more_guesses_at_the_code(interviewer):
    give_app(interviewer)
    for typed in ("abc", "²" * 6, "1", code(steps_ahead=5), code(steps_ahead=-5)):
        assert "is wrong" in try_code(try_password("interviewer"), typed).text
    assert "too many wrong codes" in try_code(try_password("interviewer"), code()).text


def test_a_role_that_needs_an_app_sets_one_up_to_sign_in(interviewer, coordinator, administrator, as_user):
    desk, tablet = as_user(coordinator), as_user(interviewer)
    as_user(administrator).post(reverse("study_settings"), {"roles_with_codes": ["coordinator"]})
    assert (is_in(desk), is_in(tablet)) == (False, True)
    asked = try_password("coordinator")
    assert not is_in(asked.client)
    try_code(asked, code(asked.context["form"].new_key))
    assert is_in(asked.client)
    interviewer.roles = ["coordinator"]
    actions.save_user(interviewer, sites=[], by=administrator)
    assert (is_in(asked.client), is_in(tablet)) == (True, False)


def test_an_administrator_removes_a_lost_app(interviewer, administrator, as_user):
    give_app(interviewer)
    tablet = as_user(interviewer)
    as_user(administrator).post(reverse("user_authenticator", args=[interviewer.pk]))
    assert not is_in(tablet)
    assert try_password("interviewer", client=Client()).status_code == 302
    assert AuditEvent.objects.get(action="user.authenticator_removed").actor == "admin"
