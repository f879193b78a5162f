"""A resident moves from Maple Court to Résidence Bélair, where the outsider works."""

import html
import json
import re
from datetime import timedelta
from uuid import uuid4

import pytest
from django.urls import reverse
from django.utils import timezone

from qolsite.audit.models import AuditEvent
from qolsite.interviews.models import InterviewSession, Questionnaire, Status
from qolsite.interviews.sync import actions as sync_actions
from qolsite.interviews.sync.envelope import Envelope
from qolsite.participants import actions
from qolsite.review import actions as decisions
from qolsite.review import queries
from tests import study
from tests.page_text import words
from tests.tablet_client import TabletClient, change, tap

pytestmark = pytest.mark.slow

NEW_ROOM = "Chambre-77"


@pytest.fixture
def finished(participant, interviewer):
    return study.completed(participant, interviewer, answers={"q1": 7})


@pytest.fixture
def moved(participant, other_site, finished, session):
    return actions.edit(participant, by=study.OWNER, reason="Moved", site=other_site, room=NEW_ROOM)


def links(page):
    found = re.findall(r'<a\s[^>]*href="(/[^"#]*)', page.text.partition("<main")[2])
    return {html.unescape(url) for url in found if "/history/" not in url or url.endswith("/q1/")}


def dead_links(client, *urls):
    found = set().union(*(links(client.get(url)) for url in urls))
    return sorted(
        url for url in found if not re.search(r"/q(?!1/)\d", url) and client.get(url).status_code >= 400
    )


def test_the_old_home_reviews_queries_and_signs_the_form(
    moved, finished, site, coordinator, outsider, as_user
):
    here, there = as_user(coordinator), as_user(outsider)
    assert list(here.get(reverse("queue"), {"site": site.pk}).context["page"]) == [finished]
    assert list(there.get(reverse("queue")).context["page"]) == []
    query = queries.ask(finished, "q1", by=coordinator, text="Sure?")
    assert [list(client.get(reverse("queries")).context["page"]) for client in (here, there)] == [[query], []]
    queries.close(finished, "q1", by=coordinator, seen=query.messages.get().pk)
    decisions.approve(finished, by=coordinator, revision=finished.revision)
    assert set(AuditEvent.objects.filter(session_id=finished.pk).values_list("site_id", flat=True)) == {
        site.pk
    }


def test_the_new_home_reads_the_form_and_changes_nothing(moved, finished, session, outsider, as_user):
    there = as_user(outsider)
    assert "Testname Private" in there.get(finished.get_absolute_url()).text
    assert "Maple Court" in words(there.get(moved.get_absolute_url()).text)
    for name, form in [("void", finished), ("amend", finished), ("interview", session)]:
        assert there.get(reverse(name, args=[form.pk])).status_code == 404
    pages = [moved.get_absolute_url(), finished.get_absolute_url(), session.get_absolute_url(), "/"]
    assert dead_links(there, *pages) == []


def test_the_old_home_learns_nothing_of_the_new(moved, finished, coordinator, outsider, as_user):
    later, here = study.completed(moved, outsider), as_user(coordinator)
    queries.ask(finished, "q1", by=coordinator, text="Sure?")
    assert [here.get(record.get_absolute_url()).status_code for record in (moved, later)] == [404, 404]
    pages = ["/", reverse("queue"), reverse("queries"), reverse("study_forms")]
    for url in pages:
        text = here.get(url).text
        assert "001017" in text
        assert NEW_ROOM not in text and "Bélair" not in text, url
    assert dead_links(here, *pages) == []


def test_the_study_dashboard_counts_a_form_where_it_was_given(moved, site, other_site, statistician, as_user):
    client = as_user(statistician)
    rows = client.get(reverse("study")).context["sites"]
    assert {row["site"]: (row["enrolled"], row["waiting"]) for row in rows} == {
        site: (0, 1),
        other_site: (1, 0),
    }
    assert len(client.get(reverse("study_forms"), {"site": site.pk}).context["page"]) == 2


def test_a_home_whose_residents_have_all_moved_still_has_its_figures(moved, coordinator, as_user):
    assert "/study/forms/?status=completed" in as_user(coordinator).get(reverse("study")).text


def test_answers_that_waited_on_a_tablet_reach_the_open_form(moved, session, interviewer):
    changes = [tap("q1", 7), change("finish", reason="Tired", at=0)]
    sent = TabletClient(0, interviewer).envelope(session.pk, changes)
    sync_actions.apply(Envelope.model_validate_json(sent), by=interviewer)
    session.refresh_from_db()
    assert (study.answers_of(session), session.status) == ({"q1": 7}, Status.COMPLETED)


def test_the_old_homes_pages_of_a_form_lead_nowhere_that_it_cannot_go(moved, finished, coordinator, as_user):
    here = as_user(coordinator)
    page = here.get(finished.get_absolute_url()).text
    assert NEW_ROOM not in page and "Bélair" not in page
    assert dead_links(here, finished.get_absolute_url()) == []
    assert "started the NHVQoL" in here.get(reverse("audit"), {"session": finished.pk}).text
    assert here.get(reverse("interview", args=[finished.pk]), {"leave": 1}, follow=True).status_code == 200


def test_the_new_home_starts_its_own_form_and_reads_old_reasons(
    moved, finished, coordinator, outsider, as_user
):
    there, start = as_user(outsider), reverse("start", args=[moved.pk])
    assert dead_links(there, start) == []
    assert there.post(start, {"instrument": "nhvqol"}).status_code == 302
    study.answer(finished, coordinator, "Misheard", q1=6)
    assert "Misheard" in there.get(reverse("history", args=[finished.pk, "q1"])).text


@pytest.mark.parametrize(("minutes_ago", "works_at_both"), [(30, False), (0, False), (30, True)])
def test_a_form_begun_offline_at_the_old_home_is_stored_there(
    minutes_ago, works_at_both, site, other_site, interviewer, monkeypatch
):
    now = timezone.now()
    with monkeypatch.context() as earlier:
        earlier.setattr(AuditEvent._meta.get_field("at"), "_get_default", lambda: now - timedelta(1))
        resident = study.enrol(site, "7")
    actions.edit(resident, by=study.OWNER, site=other_site)
    if works_at_both:
        interviewer.sites.add(other_site)
    version = Questionnaire.objects.get(pk="nhvqol").version_id
    begun = change("start", participant=resident.pk, version=version, at=0)
    sent = json.loads(TabletClient(0, interviewer).envelope(uuid4(), [begun, tap("q1", 7)]))
    sent["sent_at"] = minutes_ago * 60_000
    sync_actions.apply(Envelope.model_validate_json(json.dumps(sent)), by=interviewer)
    form = InterviewSession.objects.get()
    assert (form.site, form.participant.site, study.answers_of(form)) == (site, other_site, {"q1": 7})
