"""Two homes, or two users, whose names a person reads as one."""

import pytest
from django.db import IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.models import Site, User
from qolsite.base.refusal import Refusal
from tests import study
from tests.accounts.sign_in import is_in, try_password
from tests.open_page import OpenPage

HOMES = [
    ("Éden", "éden"),
    ("Oak Court", "Oak\u200b Court"),
    ("Home 1", "Home \uff11"),
    ("Oak Court", "Oak\u00a0Court"),
]
USERNAMES = [("jo", "jo\u3164"), ("strasse", "straße"), ("ward7", "ward\u0667")]


@pytest.mark.parametrize("name, twin", HOMES)
def test_the_page_the_action_and_the_database_refuse_a_homes_twin(name, twin, administrator, as_user):
    Site.objects.create(name=name)
    response = as_user(administrator).post(reverse("site_new"), {"name": twin, "time_zone": "UTC"})
    assert "There is a site of that name already." in response.text
    with pytest.raises(Refusal, match="of that name already"):
        actions.save_site(Site(name=twin), by=administrator)
    with pytest.raises(IntegrityError), transaction.atomic():
        Site.objects.create(name=twin)


@pytest.mark.parametrize("name, twin", USERNAMES)
def test_they_refuse_a_usernames_twin(name, twin, administrator, as_user):
    study.make_user(name, "statistician")
    data = {"username": twin, "full_name": "T", "roles": ["statistician"], "password": study.PASSWORD}
    assert "already" in as_user(administrator).post(reverse("user_new"), data).text
    with pytest.raises(Refusal, match="already"):
        actions.save_user(User(username=twin), sites=[], by=administrator)
    with pytest.raises(IntegrityError), transaction.atomic():
        study.make_user(twin, "statistician")


def test_a_home_is_stored_under_its_plain_name_which_may_not_be_empty(administrator, as_user):
    for name in ("Oak\u00a0 Court\u200b", "\u200b"):
        response = as_user(administrator).post(reverse("site_new"), {"name": name, "time_zone": "UTC"})
    assert "This field is required" in response.text
    assert Site.objects.get().name == "Oak Court"


def test_a_rename_frees_the_old_name_and_takes_the_new(site, interviewer, administrator):
    site.name, interviewer.username = "Éden", "strasse"
    actions.save_site(site, by=administrator, only=["name"])
    actions.save_user(interviewer, sites=[site], by=administrator)
    Site.objects.create(name="Maple Court")
    study.make_user("interviewer", "statistician")
    for twin in (Site(name="éden"), User(username="straße")):
        with pytest.raises(IntegrityError), transaction.atomic():
            twin.save()


@pytest.fixture
def stored_twins(shared_db):
    """Made in the tables of the first release, then migrated."""
    before = [("accounts", "0003_signing_in")]
    executor = MigrationExecutor(connection)
    executor.migrate(before)
    old = executor.loader.project_state(before).apps
    for name in ("Oak Court", "Oak\u00a0Court", "Elm House"):
        old.get_model("accounts", "Site").objects.create(name=name)
    someone = User()
    someone.set_password(study.PASSWORD)
    for name in ("strasse", "straße", "lent"):
        old.get_model("accounts", "User").objects.create(
            username=name, full_name="S", password=someone.password, password_is_borrowed=name == "lent"
        )
    old.get_model("accounts", "User").objects.update(roles=["administrator", "statistician"])
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())


@pytest.mark.slow
def test_stored_twins_migrate_open_and_are_pointed_out_until_one_is_renamed(stored_twins):
    assert is_in(try_password("strasse").client)
    client = try_password("straße").client
    assert [client.get(reverse(name)).text.count("Reads like another") for name in ("sites", "users")] == [
        2,
        2,
    ]
    first, second, _ = Site.objects.order_by("pk")
    page = OpenPage(client, reverse("site_edit", args=[second.pk]))
    assert page.save(time_zone="Europe/Paris").status_code == 302
    twin = User.objects.get(username="straße")
    assert OpenPage(client, reverse("user_edit", args=[twin.pk])).save(full_name="T").status_code == 302

    OpenPage(client, reverse("site_edit", args=[first.pk])).save(name="Ash Lodge")
    assert "Reads like another" not in client.get(reverse("sites")).text
    assert Site.objects.get(time_zone="Europe/Paris").name == "Oak\u00a0Court"
    with pytest.raises(IntegrityError), transaction.atomic():
        Site.objects.create(name="Oak Court")


@pytest.mark.slow
def test_the_upgrade_neither_signs_out_nor_stops_a_user_whose_password_an_administrator_chose(stored_twins):
    assert User.objects.get(username="lent").login_round == 0
    assert is_in(try_password("lent").client)
