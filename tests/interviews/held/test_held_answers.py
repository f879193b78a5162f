"""Answers that reach a form after it was voided or signed."""

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from qolsite.interviews.held.actions import Place, move_answers
from qolsite.interviews.models import Flag, InterviewSession
from qolsite.participants.actions import edit
from qolsite.review import actions
from tests import study
from tests.backups.sleep_study import findings
from tests.interviews.held.test_unplaced import place
from tests.interviews.sync.test_sync import queued, send, tap  # noqa: F401

pytestmark = pytest.mark.slow

# ruff: noqa: F811


@pytest.fixture(params=["voided", "signed"])
def late(request, send, participant, interviewer, coordinator):
    session = study.completed(participant, interviewer, answers={"q1": 3, "q2": 1, "q51a": 2})
    if request.param == "voided":
        actions.void(session, by=coordinator, reason="Begun by mistake")
    else:
        actions.approve(session, by=coordinator, revision=session.revision)
    note = queued("note", item="q1", old=None, new="Squinted")
    send(session.pk, tap("q51b", 3), tap("q1", 8, old=3), tap("q51a", 1, old=2), note)
    session.refresh_from_db()
    return session


def test_they_show_on_the_home_page_of_the_homes_coordinators(late, coordinator, outsider, as_user):
    assert "1 form is held" in as_user(coordinator).get("/").text
    assert reverse("conflicts", args=[late.pk]) in as_user(coordinator).get(reverse("held")).text
    assert reverse("held") not in as_user(outsider).get("/").text


@pytest.mark.parametrize("status", ["in_progress", "completed", "returned"])
def test_they_show_there_whatever_the_status(status, send, participant, interviewer, coordinator, as_user):
    make = study.start if status == "in_progress" else study.completed
    session = make(participant, interviewer)
    study.answer(session, coordinator, "Asked again", q2=2)
    if status == "returned":
        actions.return_form(session, by=coordinator, reason="Ask 5a again")
    assert send(session.pk, tap("q2", 1))["form"]["status"] == status
    assert "1 form is held" in as_user(coordinator).get("/").text


@pytest.mark.parametrize(("with_stored", "more"), [("on", {"q2": 1}), ("", {})])
def test_they_go_into_a_new_form(late, site, interviewer, coordinator, as_user, with_stored, more):
    client, meant = as_user(coordinator), study.enrol(site, "2")
    url = reverse("conflicts_new_form", args=[late.pk])
    chosen = {"participant": meant.pk, "with_stored": with_stored}
    assert "The tablet said 001017, and you have chosen 2" in place(client, url, **chosen).text
    place(client, url, **chosen, other_number="on")
    new = meant.sessions.get()
    assert study.answers_of(new) == {"q1": 8, "q51a": 1, "q51b": 3} | more
    assert (new.responses.get(item="q1").note, new.interviewer, new.date) == (
        "Squinted",
        interviewer,
        late.date,
    )
    assert study.answers_of(late) == {"q1": 3, "q2": 1, "q51a": 2}
    assert reverse("held") not in client.get("/").text
    assert findings() == []


def test_after_a_move_the_old_home_puts_them_into_a_form_of_its_own(
    late, site, other_site, coordinator, outsider, as_user
):
    moved, stranger = edit(late.participant, by=study.OWNER, site=other_site), study.enrol(other_site, "9")
    client, url = as_user(coordinator), reverse("conflicts_new_form", args=[late.pk])
    page = client.get(url)
    assert list(page.context["form"].fields["participant"].queryset) == [moved]
    assert other_site.name not in page.text
    assert as_user(outsider).get(url).status_code == 404
    with pytest.raises(PermissionDenied):
        move_answers(
            late, Place(stranger, None, late.date), by=coordinator, reason="R", revision=late.revision
        )
    place(client, url, participant=moved.pk, with_stored="")
    new = moved.sessions.exclude(pk=late.pk).get()
    assert (new.site, study.answers_of(new)) == (site, {"q1": 8, "q51a": 1, "q51b": 3})
    assert client.get(new.get_absolute_url()).status_code == 200
    assert findings() == []


def test_a_double_tap_makes_one_new_form(late, coordinator, as_user):
    data = {
        "participant": late.participant_id,
        "date": late.date,
        "reason": "Real",
        "revision": late.revision,
    }
    for _ in range(2):
        as_user(coordinator).post(reverse("conflicts_new_form", args=[late.pk]), data)
    assert InterviewSession.objects.count() == 2


def test_they_are_set_aside_with_a_reason_and_kept(late, coordinator, as_user):
    client, url = as_user(coordinator), reverse("conflicts_set_aside", args=[late.pk])
    for data in ({"revision": late.revision}, {"reason": "A double", "revision": late.revision - 1}):
        assert client.post(url, data).status_code == 200
    client.post(url, {"reason": "A double", "revision": late.revision})
    late.refresh_from_db()
    assert (late.conflicts.exclude(resolved_at=None).count(), late.flags & Flag.CONFLICT) == (4, 0)
    assert study.actions_on(late)[-1] == "answers.set_aside"
    assert reverse("held") not in client.get("/").text
    assert findings() == []
