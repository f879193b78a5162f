from django.test import Client
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.models import User
from qolsite.audit.models import AuditEvent
from qolsite.participants.models import Participant
from tests.study import PASSWORD


def signs_in(username, password):
    return Client().post(reverse("login"), {"username": username, "password": password}).status_code == 302


def test_the_one_time_link_leads_through_site_user_and_participant(db, client):
    link = reverse("setup", args=[actions.new_setup_token()])
    owner = {"study_name": "Sight", "full_name": "Test owner", "username": "Owner"}
    step = client.post(link, owner | {"password": PASSWORD, "password_again": PASSWORD}).url
    step = client.post(step, {"name": "Maple Court", "time_zone": "Europe/London"}).url
    site = User.objects.get().sites.get()
    user = {"username": "ward1", "full_name": "Test ward", "roles": ["interviewer"], "sites": [site.pk]}
    step = client.post(step, user | {"password": PASSWORD}).url
    step = client.post(step, {"number": "001", "site": site.pk}).url
    assert step == Participant.objects.get().get_absolute_url()
    assert Client().get(link).status_code == 404
    assert actions.new_setup_token() is None
    assert signs_in("OWNER", PASSWORD)
    assert signs_in("ward1", PASSWORD)


def test_a_reset_password_ends_the_old_logins(interviewer, administrator, as_user):
    tablet, new = as_user(interviewer), "another few words here"
    url = reverse("user_password", args=[interviewer.pk])
    as_user(administrator).post(url, {"new_password1": new, "new_password2": new})
    assert tablet.get(reverse("participants")).status_code == 302
    assert not signs_in("interviewer", PASSWORD)
    assert signs_in("interviewer", new)
    assert new not in str(list(AuditEvent.objects.values()))


def test_a_change_of_rights_is_in_the_trail(interviewer, administrator, other_site, as_user):
    data = {"username": "interviewer", "full_name": interviewer.full_name, "is_active": "on"}
    url = reverse("user_edit", args=[interviewer.pk])
    as_user(administrator).post(url, data | {"roles": ["coordinator"], "sites": [other_site.pk]})
    assert AuditEvent.objects.get(action="user.changed").changes == [
        {"field": "roles", "old": ["interviewer"], "new": ["coordinator"]},
        {"field": "sites", "old": ["Maple Court"], "new": ["Résidence Bélair"]},
    ]


def test_the_last_administrator_stays_one(administrator, as_user):
    data = {"username": "admin", "full_name": "Test admin", "roles": ["statistician"], "is_active": "on"}
    response = as_user(administrator).post(reverse("user_edit", args=[administrator.pk]), data)
    assert "only administrator" in response.text
    assert User.objects.get().roles == ["administrator"]


def test_two_sites_cannot_share_a_name(site, administrator, as_user):
    response = as_user(administrator).post(reverse("site_new"), {"name": "maple court", "time_zone": "UTC"})
    assert "There is a site of that name already." in response.text
