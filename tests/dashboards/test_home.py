import re

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from qolsite.review.actions import return_form
from tests import study
from tests.page_text import words


def offered(response, label="Resume"):
    return re.findall(rf'href="([^"]+)"[^>]*>\s*{label}\s*</a>', response.text)


def wizard(*sessions):
    return [reverse("interview", args=[session.pk]) for session in sessions]


def test_own_forms_come_first_and_then_by_room(site, interviewer, coordinator, as_user):
    colleagues = study.start(study.enrol(site, "1", room="1"), coordinator)
    twelve = study.start(study.enrol(site, "2", room="12"), interviewer)
    nine = study.start(study.enrol(site, "3", room="9"), interviewer)
    study.completed(study.enrol(site, "4"), interviewer)
    assert offered(as_user(interviewer).get("/")) == wizard(nine, twelve, colleagues)


def test_a_returned_form_shows_why_to_its_site_alone(
    participant, interviewer, coordinator, outsider, as_user
):
    form = study.completed(participant, interviewer)
    return_form(form, by=coordinator, reason="Ask <b>5a</b> again")
    page = as_user(interviewer).get("/")
    assert offered(page, "Correct") == wizard(form)
    assert "Ask <b>5a</b> again" in words(page.text)
    outsider.roles = ["interviewer", "statistician"]
    outsider.save()
    assert "again" not in as_user(outsider).get("/").text


def test_a_coordinator_sees_how_many_forms_wait_at_their_sites(
    session, participant, interviewer, coordinator, other_site, outsider, as_user
):
    study.completed(participant, interviewer)
    study.completed(study.enrol(other_site, "9"), outsider)
    assert "1 form waits for review" in as_user(coordinator).get("/").text
    assert "for review" not in as_user(interviewer).get("/").text


def test_an_administrator_without_sites_is_led_to_the_first(administrator, as_user):
    assert offered(as_user(administrator).get("/"), "Add a site") == [reverse("site_new")]


def test_an_empty_study_says_what_to_do_next(interviewer, statistician, as_user):
    assert "Start with “Enrol a resident”" in as_user(interviewer).get("/").text
    assert offered(as_user(statistician).get("/"), "Export data") == [reverse("export")]


def test_open_forms_are_paged_with_no_more_queries(
    session, site, coordinator, as_user, django_assert_num_queries
):
    client = as_user(coordinator)
    client.get("/")
    with CaptureQueriesContext(connection) as few:
        client.get("/")
    queries = len(few)
    for number in range(26):
        study.start(study.enrol(site, str(number)), coordinator)
    with django_assert_num_queries(queries):
        assert len(offered(client.get("/"))) == 25
    assert len(offered(client.get("/?page=2"))) == 2
