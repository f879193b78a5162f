from datetime import date
from urllib.parse import urlencode
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qolsite.base.pages import PAGE_SIZE
from qolsite.interviews.models import Status
from qolsite.review.forms import tick
from qolsite.review.models import Signature
from tests import study

pytestmark = pytest.mark.slow


@pytest.fixture
def client(as_user, coordinator):
    return as_user(coordinator)


def listed(client, **filters):
    return list(client.get("/review/", filters).context["page"])


def sign(client, ticks, password=study.PASSWORD, **query):
    url = "/review/sign/?" + urlencode({"form": ticks, **query}, doseq=True)
    return client.post(url, {"password": password}, follow=True)


def test_the_queue_lists_completed_forms_of_ones_own_sites(client, completed, session, other_site, outsider):
    study.completed(study.enrol(other_site, "2"), outsider)
    assert listed(client) == [completed]
    assert listed(client, status="in_progress") == [session]
    assert set(listed(client, status="all")) == {completed, session}


def test_the_form_with_more_flags_comes_first_and_says_why(client, site, participant, interviewer):
    newer = study.completed(participant, interviewer, on=date(2026, 2, 3))
    older = study.completed(participant, interviewer, on=date(2026, 2, 2))
    flagged = study.completed(study.enrol(site, "2", consent_date=None), interviewer, on=date(2026, 2, 4))
    assert listed(client) == [flagged, older, newer]
    assert client.get("/review/").text.count("No consent date") == 1


def test_each_filter_narrows_the_queue(
    client, coordinator, other_site, outsider, participant, interviewer, chart
):
    coordinator.sites.add(other_site)
    here = study.completed(participant, interviewer, on=date(2020, 2, 3))
    there = study.completed(study.enrol(other_site, "2"), outsider, on=date(2020, 3, 3))
    assert listed(client, site=other_site.pk) == [there]
    assert listed(client, interviewer=outsider.pk) == [there]
    assert listed(client, instrument="chart") == [chart]
    assert listed(client, since="2020-02-03", until="2020-02-03") == [here]


@pytest.mark.parametrize("name", ["site", "instrument", "interviewer", "status", "since"])
def test_a_filter_that_makes_no_sense_is_marked_and_lists_nothing(client, completed, name):
    response = client.get("/review/", {name: "nonsense"})
    assert list(response.context["form"].errors) == [name]
    assert not response.context["rows"]


def test_the_queue_is_paged_and_its_queries_do_not_grow(client, site, interviewer, completed):
    with CaptureQueriesContext(connection) as one:
        client.get("/review/")
    queries = len(one)
    for number in range(PAGE_SIZE):
        study.completed(study.enrol(site, str(number)), interviewer)
    with CaptureQueriesContext(connection) as many:
        assert len(listed(client)) == PAGE_SIZE
    assert len(many) <= queries
    assert len(listed(client, page=2)) == 1


def test_only_a_form_that_one_may_sign_can_be_ticked(client, completed, session, participant, coordinator):
    own = study.completed(participant, coordinator)
    page = client.get("/review/", {"status": "all"}).text
    assert [tick(form) in page for form in (completed, session, own)] == [True, False, False]


def test_one_password_signs_several_forms_but_not_one_that_changed(
    client, participant, interviewer, coordinator
):
    forms = [study.completed(participant, interviewer) for _ in range(3)]
    ticks = [tick(form) for form in forms]
    study.answer(forms[1], coordinator, reason="Misheard", q1=3)
    response = sign(client, ticks)
    assert {signature.session for signature in Signature.objects.all()} == {forms[0], forms[2]}
    assert "2 forms are approved" in response.text
    assert "was not signed. This form has changed" in response.text
    assert list(response.context["page"]) == [forms[1]]


@pytest.mark.parametrize("password", ["", "not the password"])
def test_without_the_password_nothing_is_signed(client, completed, password):
    assert list(sign(client, [tick(completed)], password).context["form"].errors) == ["password"]
    assert not Signature.objects.exists()


def test_after_signing_the_queue_has_the_filters_it_had(client, completed):
    response = sign(client, [tick(completed)], queue="instrument=nhvqol")
    assert response.redirect_chain == [("/review/?instrument=nhvqol", 302)]
    assert "of 001017 is approved and locked" in response.text


def test_signing_a_form_of_another_site_is_not_found(as_user, outsider, completed):
    assert sign(as_user(outsider), [tick(completed)]).status_code == 404
    assert not Signature.objects.exists()


@pytest.mark.parametrize("ticks", [["x"], [f"{uuid4()}.x"], ["x.1"], [f"{uuid4()}.1"] * (PAGE_SIZE + 1)])
def test_damaged_ticks_are_refused(client, ticks):
    assert sign(client, ticks).status_code == 409


def test_signing_with_nothing_ticked_says_what_to_do(client):
    assert "Tick the forms to sign first" in sign(client, []).text


def test_returning_a_form_leads_back_to_the_queue(client, completed):
    url = f"/forms/{completed.pk}/return/"
    assert list(client.post(url, {"reason": " "}).context["form"].errors) == ["reason"]
    response = client.post(url, {"reason": "Check question 1"}, follow=True)
    completed.refresh_from_db()
    assert completed.status == Status.RETURNED
    assert response.redirect_chain == [("/review/", 302)]
    assert "is returned to the interviewer" in response.text


def test_a_refused_decision_keeps_the_reason_that_was_typed(client, completed):
    page = client.post(f"/forms/{completed.pk}/reopen/", {"reason": "Typed with care"}).text
    assert "Only one that is approved can be reopened" in page
    assert "Typed with care" in page
