"""A page that was left open saves only what was changed on it."""

import pytest
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.models import Site, Study, User
from qolsite.audit.models import AuditEvent
from tests import study
from tests.open_page import OpenPage


@pytest.fixture
def both_open(administrator, as_user):
    clients = as_user(administrator), as_user(study.make_user("second", "administrator"))
    return lambda name, *args: [OpenPage(client, reverse(name, args=args)) for client in clients]


def test_an_open_page_does_not_let_a_user_back_in(interviewer, both_open):
    first, second = both_open("user_edit", interviewer.pk)
    second.save(is_active=[])
    assert first.save(full_name="Jo Bloggs").status_code == 302
    interviewer.refresh_from_db()
    assert (interviewer.is_active, interviewer.full_name) == (False, "Jo Bloggs")
    assert [entry["field"] for entry in AuditEvent.objects.first().changes] == ["full_name"]


def test_nor_after_it_came_back_with_an_error(interviewer, both_open):
    first, second = both_open("user_edit", interviewer.pk)
    second.save(is_active=[])
    assert first.save(username="two words", full_name="Jo Bloggs").status_code == 200
    second.save(roles=["statistician"], is_active=[])
    assert first.save(username="jo").status_code == 302
    stored = User.objects.get(username="jo")
    assert (stored.is_active, stored.full_name, stored.roles) == (False, "Jo Bloggs", ["statistician"])


def test_one_more_tick_gives_back_no_role_or_site_that_was_taken_away(
    coordinator, site, other_site, both_open
):
    third = Site.objects.create(name="Third")
    first, second = both_open("user_edit", coordinator.pk)
    second.save(roles=["interviewer"], sites=[third.pk])
    first.save(roles=["coordinator", "statistician"], sites=[site.pk, other_site.pk])
    coordinator.refresh_from_db()
    assert sorted(coordinator.roles) == ["interviewer", "statistician"]
    assert set(coordinator.sites.all()) == {other_site, third}


def test_a_sites_name_and_clock_are_changed_side_by_side(site, both_open):
    first, second = both_open("site_edit", site.pk)
    second.save(time_zone="Europe/London")
    first.save(name="Oak Court")
    assert list(Site.objects.values_list("name", "time_zone")) == [("Oak Court", "Europe/London")]


def test_open_settings_do_not_bring_back_self_signing(both_open):
    Study.objects.update_or_create(pk=1, defaults={"allow_self_signing": True})
    first, second = both_open("study_settings")
    second.save(allow_self_signing=[], roles_with_codes=["coordinator"])
    first.save(name="Sight")
    stored = Study.current()
    assert (stored.name, stored.allow_self_signing, stored.roles_with_codes) == (
        "Sight",
        False,
        ["coordinator"],
    )


def test_a_change_in_the_instant_before_the_save_is_kept_too(interviewer, site, administrator):
    User.objects.filter(pk=interviewer.pk).update(is_active=False)
    Site.objects.update(time_zone="UTC")
    interviewer.full_name, site.name = "Jo Bloggs", "Oak Court"
    actions.save_user(interviewer, sites=[], by=administrator, only=["full_name"])
    actions.save_site(site, by=administrator, only=["name"])
    stored = User.objects.get(full_name="Jo Bloggs")
    assert not stored.is_active
    assert list(stored.sites.values_list("name", "time_zone")) == [("Oak Court", "UTC")]


@pytest.mark.parametrize("shown", ["{", "[]", '{"roles": 1}', '{"roles": [[]]}', "[" * 9999])
def test_a_damaged_page_saves_nothing(shown, interviewer, both_open):
    page, _ = both_open("user_edit", interviewer.pk)
    assert "Reload" in page.save(shown=shown, full_name="Jo Bloggs").text
    assert not User.objects.filter(full_name="Jo Bloggs").exists()
