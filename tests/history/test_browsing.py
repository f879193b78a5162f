import csv
import io
from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qolsite.audit import trail
from qolsite.audit.models import AuditEvent
from qolsite.history import csv_export
from qolsite.interviews.recording import Change, record
from qolsite.participants import actions
from tests import study


def listed(client, **filters):
    return [told.event.action for told in client.get("/audit/", filters).context["events"]]


def exported(client, query="", **options):
    text = client.post(f"/audit/export/?{query}", options).getvalue().decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def event_at(moment, participant):
    AuditEvent.objects.create(at=moment, actor="someone", action="visit.missed", **participant.audit_keys())


def test_a_correction_reads_as_a_sentence_with_the_printed_words(participant, coordinator, as_user):
    form = study.completed(participant, coordinator, answers={"q1": 0})
    study.answer(form, coordinator, reason="<b>Misheard</b>", q1=10)
    page = as_user(coordinator).get("/audit/").text
    assert f"<strong>coordinator</strong> saved answers on the {form}." in page
    assert "Question 1: from Worst (0) to Best (10)" in page
    assert "Status: from In progress to Completed" in page
    assert "&lt;b&gt;Misheard" in page


def test_a_rescoring_names_scales(session, coordinator, as_user):
    changes = [trail.change("key", "a", "b"), trail.change("ocular_symptoms", None, 50.0)]
    trail.record("form.rescored", session, by=coordinator, changes=changes)
    title = session.scoring.scale_by_id["ocular_symptoms"].title
    assert f"{title}: from no score to 50" in as_user(coordinator).get("/audit/").text


def test_times_and_date_filters_follow_the_sites_clock(participant, coordinator, as_user):
    event_at(datetime(2026, 2, 4, 3, 30, tzinfo=UTC), participant)
    client = as_user(coordinator)
    page = client.get("/audit/", {"since": "2026-02-03", "until": "2026-02-03"}).text
    assert "3 Feb 2026" in page and "21:30:00 CST" in page
    assert listed(client, since="2026-02-04", until="2026-02-04") == []


def test_events_follow_a_resident_who_moves(participant, coordinator, outsider, other_site, as_user):
    study.start(participant, coordinator)
    actions.edit(participant, by=study.OWNER, site=other_site)
    here, there = as_user(coordinator), as_user(outsider)
    assert listed(here) == ["login.started", "form.started"]
    assert listed(there, site=other_site.pk) == [
        "participant.changed",
        "form.started",
        "participant.enrolled",
    ]


def test_an_administrator_sees_no_health_data(session, participant, interviewer, administrator, as_user):
    study.answer(session, interviewer, q1=5)
    trail.record("visit.missed", participant, by=interviewer, reason="In hospital")
    trail.record("visit.added", "Baseline", by=study.OWNER)
    trail.record("something.new", by=interviewer)
    client = as_user(administrator)
    assert listed(client) == ["login.started", "visit.added"]
    assert [row["action"] for row in exported(client)] == ["login.started", "visit.added"]
    assert client.post("/audit/export/", {"free_text": "on"}).status_code == 403


def test_each_filter_narrows_the_list(session, site, interviewer, coordinator, as_user):
    study.start(study.enrol(site, "B2"), coordinator)
    client = as_user(coordinator)
    assert listed(client, participant="b2") == ["form.started", "participant.enrolled"]
    assert listed(client, user="Interviewer") == ["form.started"]
    assert listed(client, kind="sign_ins") == ["login.started"]
    assert listed(client, session=session.pk) == ["form.started"]
    assert listed(client, participant="nobody") == []


@pytest.mark.parametrize("query", ["session=x", "until=9999-12-31", "kind=x", "site=0", "user=%00"])
def test_a_bad_filter_lists_and_exports_nothing(query, participant, coordinator, as_user):
    client = as_user(coordinator)
    assert client.get(f"/audit/?{query}").context["events"] == []
    assert client.post(f"/audit/export/?{query}").status_code == 400


def test_pages_miss_no_event_count_no_rows_and_cost_the_same(session, participant, coordinator, as_user):
    client = as_user(coordinator)
    client.get("/audit/")
    with CaptureQueriesContext(connection) as queries:
        client.get("/audit/")
    few = len(queries)
    for number in range(15):
        study.start(study.enrol(participant.site, f"P{number}"), coordinator)
    with CaptureQueriesContext(connection) as queries:
        first = client.get("/audit/").context
    assert len(queries) == few
    assert not any("COUNT(" in query["sql"] for query in queries)
    second = client.get("/audit/", {"before": first["older"]}).context
    assert second["older"] is None
    seen = [told.event for told in first["events"] + second["events"]]
    assert seen == list(AuditEvent.objects.filter(pk__gte=seen[-1].pk)) and len(seen) == 33


def test_the_export_has_a_row_for_each_change_and_is_audited(session, coordinator, as_user, monkeypatch):
    monkeypatch.setattr(csv_export, "BATCH", 1)
    study.answer(session, coordinator, q1=0)
    study.answer(session, coordinator, q1=10, q2=1)
    rows = exported(as_user(coordinator), "kind=answers")
    assert [row["field"] for row in rows] == ["q1", "q2", "q1"]
    assert (rows[0]["old"], rows[0]["new"], rows[0]["time_zone"]) == (
        "Worst (0)",
        "Best (10)",
        "America/Chicago",
    )
    event = AuditEvent.objects.get(action="trail.exported", actor="coordinator")
    assert {entry["field"]: entry["new"] for entry in event.changes} == {
        "kind": "answers",
        "free_text": False,
    }


def test_free_text_is_exported_only_on_request_and_never_as_a_formula(session, coordinator, as_user):
    record(session, [Change("q1", "A private note", is_note=True)], by=coordinator, reason="=1+1")
    client = as_user(coordinator)
    [row] = exported(client, "kind=answers")
    assert (row["new"], row["reason"]) == ("[free text]", "[free text]")
    [row] = exported(client, "kind=answers", free_text="on")
    assert (row["new"], row["reason"]) == ("“A private note”", "'=1+1")
