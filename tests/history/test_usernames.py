"""A username can pass from one user to another. The trail never shows the two as one."""

import re

import pytest

from qolsite.accounts import actions
from qolsite.audit.models import AuditEvent
from tests import study
from tests.history.test_browsing import exported


def rename(user, username):
    user.username = username
    actions.save_user(user, sites=list(user.sites.all()), by=study.OWNER)


def sentences(response):
    cells = re.findall(r"<td>\s*(<strong>.*?\.)\n", response.text, re.DOTALL)
    return [" ".join(re.sub("<.*?>", "", cell).split()) for cell in cells]


@pytest.fixture
def two(site, session, administrator):
    """Both answer question 1 as jo, and have their passwords reset as jo."""
    users = []
    for full_name, answer in (("Jo First", 1), ("Jo Second", 2)):
        if users:
            rename(users[0], "jo.old")
        user = study.make_user("jo", "interviewer", site)
        user.full_name = full_name
        user.save()
        study.answer(session, user, q1=answer)
        actions.set_password(user, "another few words here", by=administrator)
        users.append(user)
    first, second = users
    first.label = f"jo (Jo First, user {first.pk}, now jo.old)"
    second.label = f"jo (Jo Second, user {second.pk})"
    return users


def test_history_and_the_trail_tell_two_holders_apart(two, session, coordinator, as_user):
    client = as_user(coordinator)
    expected = [f"{user.label} saved answers on the {session}." for user in reversed(two)]
    assert sentences(client.get(f"/forms/{session.pk}/history/q1/")) == expected
    assert sentences(client.get("/audit/", {"kind": "answers"})) == expected


def test_so_do_the_rows_that_are_about_them(two, administrator, as_user):
    first, second = two
    assert sentences(as_user(administrator).get("/audit/", {"kind": "users"})) == [
        f"admin reset the password of {second.label}.",
        "command line changed user jo.old.",
        f"admin reset the password of {first.label}.",
    ]


def test_the_filter_finds_one_user_under_all_their_names_and_points_to_the_other(two, coordinator, as_user):
    client = as_user(coordinator)
    for username, user in zip(("jo.old", "JO"), two, strict=True):
        response = client.get("/audit/", {"user": username})
        assert [told.event.actor_id for told in response.context["events"]] == [user.pk]
    assert '<a href="?user=jo.old">' in response.text


def test_a_username_that_nobody_has_now_finds_what_was_done_under_it(two, coordinator, as_user):
    rename(two[1], "jo.new")
    events = as_user(coordinator).get("/audit/", {"user": "jo"}).context["events"]
    assert [told.event.actor_id for told in events] == [two[1].pk, two[0].pk]


def test_the_export_gives_each_user_a_number_that_never_changes(two, coordinator, administrator, as_user):
    first, second = two
    rows = exported(as_user(coordinator), "kind=answers")
    assert [(row["user"], row["user_id"], row["user_now"]) for row in rows] == [
        ("jo", str(second.pk), "jo"),
        ("jo", str(first.pk), "jo.old"),
    ]
    rows = exported(as_user(administrator), "kind=users")
    assert [row["subject_user_id"] for row in rows] == [str(second.pk), str(first.pk), str(first.pk)]


def test_users_who_swap_names_and_swap_back_stay_apart(two, administrator, as_user):
    first, second = two
    rename(second, "spare")
    rename(first, "jo")
    actions.set_password(first, "yet more words here", by=administrator)
    rename(first, "jo.old")
    rename(second, "jo")
    rows = exported(as_user(administrator), "kind=users")
    resets = [int(row["subject_user_id"]) for row in rows if row["action"] == "user.password_reset"]
    assert resets == [first.pk, second.pk, first.pk]


@pytest.mark.parametrize("name", ["participant", "user"])
def test_a_name_typed_into_a_filter_stays_out_of_the_trail(name, participant, coordinator, as_user):
    assert exported(as_user(coordinator), f"{name}=Testname+Private") == []
    event = AuditEvent.objects.get(action="trail.exported")
    assert event.changes[0] == {"field": name, "private": True}
    assert "testname" not in str(list(AuditEvent.objects.values())).lower()


def test_a_filter_that_names_a_record_is_kept_as_the_study_writes_it(site, coordinator, as_user):
    study.enrol(site, "B2")
    exported(as_user(coordinator), "participant=b2&user=Coordinator")
    asked = {
        entry["field"]: entry["new"] for entry in AuditEvent.objects.get(action="trail.exported").changes
    }
    assert asked == {"participant": "B2", "user": "coordinator", "free_text": False}
