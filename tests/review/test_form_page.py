import html
import re
from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from qolsite.interviews.models import Status
from qolsite.interviews.recording import Change, record
from qolsite.review import actions
from qolsite.review.models import Signature
from tests import study

DECISIONS = ["Resume", "Approve", "Return", "Reopen", "Void"]


@pytest.fixture
def read(as_user):
    return lambda session, user: as_user(user).get(session.get_absolute_url()).text


def link(page, label):
    found = re.search(rf'href="([^"]+)"\s*>\s*{label}\s*</a>', page)
    return found and html.unescape(found[1])


def test_the_page_holds_every_item_with_its_answer_and_the_scores(read, completed, coordinator):
    page = read(completed, coordinator)
    assert re.findall(r'<tr\s+id="item-(\w+)"', page) == list(completed.instrument.items)
    assert "A little" in re.search(r'id="item-q5a".*?</tr>', page, re.DOTALL)[0]
    assert "75.0" in page
    assert "The resident was tired" in page


@pytest.mark.parametrize(
    ("status", "role", "offered"),
    [
        (Status.IN_PROGRESS, "interviewer", ["Resume"]),
        (Status.RETURNED, "coordinator", ["Resume", "Void"]),
        (Status.COMPLETED, "coordinator", ["Approve", "Return", "Void"]),
        (Status.APPROVED, "coordinator", ["Reopen", "Void"]),
        (Status.VOIDED, "coordinator", []),
        (Status.COMPLETED, "interviewer", []),
        (Status.IN_PROGRESS, "statistician", []),
    ],
)
def test_the_page_offers_what_the_status_and_the_role_allow(request, read, completed, status, role, offered):
    completed.revise(status=status)
    page = read(completed, request.getfixturevalue(role))
    assert [label for label in DECISIONS if link(page, label)] == offered
    assert (reverse("correct", args=[completed.pk, "q1"]) in page) == ("Approve" in offered)


def test_approving_from_the_page_signs_only_what_the_page_showed(as_user, read, completed, coordinator):
    client, password = as_user(coordinator), {"password": study.PASSWORD}
    stale = link(read(completed, coordinator), "Approve")
    study.answer(completed, coordinator, reason="Misheard", q1=3)
    page = client.post(stale, password, follow=True).text
    assert "has changed since you saw it" in page
    assert not Signature.objects.exists()
    assert client.post(link(page, "Approve"), password).url == "/review/"
    assert Signature.objects.get().session == completed


def test_the_signature_shows_its_name_its_hash_and_the_time_at_the_site(read, approved, interviewer):
    approved.signatures.update(signed_at=datetime(2026, 2, 4, 3, 30, tzinfo=UTC))
    page = read(approved, interviewer)
    for fact in ("Test coordinator", "3 Feb 2026, 21:30 CST", approved.signatures.get().content_hash):
        assert fact in page


@pytest.mark.parametrize(("decision", "status"), [("Reopen", Status.COMPLETED), ("Void", Status.VOIDED)])
def test_an_ended_signature_gives_way_to_the_reason(as_user, read, approved, coordinator, decision, status):
    url = link(read(approved, coordinator), decision)
    page = as_user(coordinator).post(url, {"reason": "<b>Wrong day</b>"}, follow=True).text
    approved.refresh_from_db()
    assert approved.status == status
    assert "&lt;b&gt;Wrong day" in page
    assert approved.signatures.get().content_hash not in page


def test_what_blocks_a_signature_is_said_with_the_way_to_mend_it(read, chart, coordinator):
    record(chart, [Change("acuity", 1, old=2)], by=coordinator, reason="Misread")
    page = read(chart, coordinator)
    assert not link(page, "Approve")
    assert link(page, "Fill in") == reverse("correct", args=[chart.pk, "falls"])
    assert reverse("conflicts", args=[chart.pk]) in page
    assert "Still open: 3." in page


def test_free_text_is_for_the_staff_of_the_forms_own_site(read, chart, coordinator, statistician, other_site):
    record(chart, [Change("acuity", "Dim room", is_note=True)], by=coordinator, reason="Add")
    actions.return_form(chart, by=coordinator, reason="Ask the daughter")
    chart.revise(gap_reason="Fell asleep", repeat_reason="Lost her glasses")
    private = ["Testname Private", "Room-12B", "Misses Zoë", "Dim room", "Ask the daughter", "Fell asleep"]
    private.append("Lost her glasses")
    both = study.make_user("both", "statistician coordinator", other_site)
    for user, shown in ((coordinator, private), (statistician, []), (both, [])):
        page = read(chart, user)
        assert [text for text in private if text in page] == shown
        assert bool(link(page, "Void")) == bool(shown)


def test_the_pages_queries_do_not_grow_with_the_answers(as_user, completed, coordinator):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(completed.get_absolute_url())
        return len(captured)

    client = as_user(coordinator)
    before = queries()
    study.answer(completed, coordinator, reason="Add", q8a=4, q51a=1, q51b=3)
    assert queries() <= before
