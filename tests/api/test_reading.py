from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from instruments import Instrument, Missing, loading
from qolsite.accounts.models import Site
from qolsite.audit.models import AuditEvent
from qolsite.interviews import catalogue
from qolsite.interviews.models import InterviewSession
from qolsite.participants.models import Visit
from tests import study

FORMS = "/api/v1/forms?instrument=nhvqol"
LISTS = [FORMS, *(f"/api/v1/{name}?" for name in ("participants", "sites", "visits", "instruments"))]


@pytest.fixture
def script(statistician, script_of):
    return script_of(statistician)


def ids(script, url):
    found = []
    while url:
        page = script.get(url).json()
        found += [row["id"] for row in page["results"]]
        url = page["next"]
    return found


def publish(*items):
    written = {"id": "day", "title": "The day", "short_title": "Day", "sections": [{"items": items}]}
    catalogue.publish(Instrument.model_validate(written), "", by=study.OWNER)


def item(name, kind):
    return {"id": name, "number": name, "type": kind, "text": "And today?", "min": 0, "max": 24}


def test_a_form_has_its_answers_the_reasons_for_none_and_its_scores(script, participant, interviewer):
    answers = {"q1": Missing.REFUSED, "q2": Missing.UNABLE, "q51a": 1, "q51b": 2}
    session = study.completed(participant, interviewer, answers=answers)
    (form,) = script.get(FORMS).json()["results"]
    assert form == script.get(f"/api/v1/forms/{session.pk}").json()
    assert (form["participant"], form["site"], form["status"]) == ("001017", "Maple Court", "completed")
    assert list(form["answers"]) == list(session.instrument.items)
    assert {name: value for name, value in form["answers"].items() if value} == {"q51a": 1, "q51b": 2}
    assert set(form["missing"]) == set(form["answers"]) - {"q51a", "q51b"}
    assert [form["missing"][name] for name in ("q1", "q2", "q52a")] == ["refused", "unable", "not_reached"]
    assert form["scores"]["ocular_symptoms"] == {"value": 50, "n": 1}


def test_a_follow_up_that_was_ruled_out_is_skipped(script, participant, interviewer):
    study.completed(participant, interviewer, answers={"q51a": 2})
    assert script.get(FORMS).json()["results"][0]["missing"]["q51b"] == "skipped"


def test_free_text_is_withheld_even_from_a_coordinator(script_of, participant, coordinator):
    publish(item("words", "text"), item("hours", "decimal"), item("falls", "integer"))
    study.completed(participant, coordinator, "day", {"words": "12", "hours": 1.5, "falls": 0})
    (form,) = script_of(coordinator).get("/api/v1/forms?instrument=day").json()["results"]
    assert form["answers"] == {"words": None, "hours": 1.5, "falls": 0}
    assert form["missing"] == {"words": "withheld"}


def test_a_form_keeps_its_own_version_whose_definition_can_be_read(script, participant, coordinator):
    publish(item("falls", "integer"))
    study.completed(participant, coordinator, "day", {"falls": 2})
    publish(item("hours", "decimal"))
    (form,) = script.get("/api/v1/forms?instrument=day").json()["results"]
    assert (form["version"], form["answers"]) == (1, {"falls": 2})
    for query, first in (("?version=1", "falls"), ("", "hours")):
        definition = script.get(f"/api/v1/instruments/day{query}").json()["definition"]
        assert definition["sections"][0]["items"][0]["id"] == first
    assert script.get("/api/v1/instruments/day?version=3").status_code == 404


def test_a_definition_is_whole(script):
    given = script.get("/api/v1/instruments/nhvqol").json()["definition"]
    assert Instrument.model_validate(given).hash == loading.load("nhvqol").hash


def test_the_filters_are_those_of_an_export(script, participant, interviewer, other_site, outsider):
    visit = Visit.objects.create(name="Month 1", instruments=["nhvqol"])
    forms = {
        "early": study.completed(participant, interviewer, visit=visit),
        "open": study.start(participant, interviewer),
        "away": study.completed(study.enrol(other_site, "2"), outsider),
    }
    for day, form in enumerate(forms.values(), 1):
        InterviewSession.objects.filter(pk=form.pk).update(date=date(2026, 2, day))
    study.completed(participant, interviewer, "eq5d3l")
    for query, expected in {
        "": "early away",
        "status=all": "early open away",
        "status=in_progress": "open",
        "visit=month 1": "early",
        "site=Résidence Bélair": "away",
        "status=all&date_from=2026-02-02&date_to=2026-02-02": "open",
    }.items():
        assert ids(script, f"{FORMS}&limit=1&{query}") == sorted(str(forms[n].pk) for n in expected.split())


def test_a_form_that_leaves_the_selection_shifts_no_other(script, participant, interviewer):
    every = sorted(str(study.completed(participant, interviewer).pk) for _ in range(4))
    first = script.get(f"{FORMS}&limit=2").json()
    InterviewSession.objects.filter(pk=every[1]).update(status="voided")
    assert ids(script, first["next"]) == every[2:]


def test_every_page_of_forms_is_in_the_audit_trail(script, participant, interviewer):
    for _ in range(3):
        study.completed(participant, interviewer)
    ids(script, f"{FORMS}&limit=2")
    events = AuditEvent.objects.filter(action="forms.exported", actor="statistician").order_by("id")
    told = [{change["field"]: change["new"] for change in event.changes} for event in events]
    assert [(each["token"], each["sites"], each["forms"]) for each in told] == [
        ("Script 0", ["Maple Court"], 2),
        ("Script 0", ["Maple Court"], 1),
    ]


def test_lists_page_through_everything_in_as_many_queries_as_the_study_grows(script, coordinator):
    def grow(numbers):
        for n in numbers:
            visit = Visit.objects.create(name=f"Visit {n}", instruments=["nhvqol"])
            coordinator.sites.add(site := Site.objects.create(name=f"Home {n}"))
            vars(coordinator).pop("site_ids", None)
            study.completed(study.enrol(site, str(n)), coordinator, answers={"q1": 5}, visit=visit)

    def queries(url):
        script.get(url)
        with CaptureQueriesContext(connection) as made:
            assert script.get(url).json()["results"]
        return len(made)

    grow([1])
    before = list(map(queries, LISTS))
    grow([2, 3, 4])
    assert list(map(queries, LISTS)) == before
    for url in LISTS:
        whole = [row["id"] for row in script.get(url).json()["results"]]
        assert len(whole) >= 4
        assert ids(script, f"{url}&limit=3") == whole


@pytest.mark.parametrize(
    ("url", "named"),
    [
        ("/api/v1/forms", "instrument"),
        (f"{FORMS}&limit=501", "limit"),
        (f"{FORMS}&limit=0", "limit"),
        (f"{FORMS}&after=3", "after"),
        (f"{FORMS}&status=done", "finished"),
        (f"{FORMS}&date_from=3/2/2026", "date_from"),
        (f"{FORMS}&date_from=2026-02-03&date_to=2026-02-02", "Swap"),
        (f"{FORMS}&site=%00", "site"),
        (f"{FORMS}&sites=A", "'sites'"),
        (f"{FORMS}&status=all&status=approved", "only once"),
        (f"/api/v1/sites?after={10**30}", "after"),
        (f"/api/v1/participants/{10**30}", "id"),
        ("/api/v1/instruments/%00", "id"),
        ("/api/v1/forms/3", "id"),
    ],
)
def test_a_bad_parameter_gets_400_and_is_named(script, url, named):
    response = script.get(url)
    assert response.status_code == 400
    assert named in response.json()["detail"]
    assert not AuditEvent.objects.filter(action="forms.exported").exists()
