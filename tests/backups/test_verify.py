import io
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from instruments import Missing, parse
from qolsite.audit import guard
from qolsite.backups import verify
from qolsite.erasure.actions import erase
from qolsite.interviews import catalogue, conflicts, lifecycle
from qolsite.interviews.models import InterviewSession, Questionnaire
from qolsite.interviews.recording import Change, record
from qolsite.library import rescoring
from qolsite.participants.visit_actions import save_visit
from qolsite.review import actions
from qolsite.review.hashing import content_hash
from tests import study
from tests.backups.sleep_study import DIARY, drop_guard, findings, run_sql

pytestmark = pytest.mark.slow

RESPONSE, SCORE, FORM = "interviews_response", "interviews_score", "interviews_interviewsession"
ITS, IT = "session_id = '{id}'", "id = '{id}'"
TAMPERING = [
    (
        f"UPDATE {RESPONSE} SET value = '3' WHERE item = 'nap' AND {ITS}",
        "nap is '3', but the audit trail says '2'",
    ),
    (f"UPDATE {RESPONSE} SET value = '2' WHERE item = 'helps' AND {ITS}", "content is not what was signed"),
    (f"UPDATE {RESPONSE} SET value = '', missing = 'refused' WHERE {ITS}", "doze is 'refused'"),
    (f"UPDATE {RESPONSE} SET value = 'Zoë' WHERE item = 'remark' AND {ITS}", "the text of remark"),
    (f"UPDATE {RESPONSE} SET value = 'many' WHERE item = 'hours' AND {ITS}", "cannot read"),
    (f"UPDATE {RESPONSE} SET note = 'Zoë' WHERE item = 'nap' AND {ITS}", "the note on nap"),
    (f"UPDATE {RESPONSE} SET item = 'snore' WHERE item = 'doze' AND {ITS}", "'snore' is not an item"),
    (f"DELETE FROM {RESPONSE} WHERE item = 'hours' AND {ITS}", "hours is blank"),
    (f"UPDATE {SCORE} SET value = value + 0.001 WHERE {ITS}", "stored score of 'alert'"),
    (f"UPDATE {SCORE} SET n = 1 WHERE {ITS}", "stored score of 'alert'"),
    (f"DELETE FROM {SCORE} WHERE {ITS}", "stored score of 'alert'"),
    (
        f"UPDATE {FORM} SET status = 'voided' WHERE {IT}",
        "status is 'voided', but the audit trail says 'approved'",
    ),
    (f"UPDATE {FORM} SET status = 'completed' WHERE {IT}", "standing signature, but is not approved"),
    (f"UPDATE {FORM} SET date = '2026-01-06' WHERE {IT}", "the date is '2026-01-06'"),
    (f"UPDATE {FORM} SET mode = 'paper' WHERE {IT}", "the mode is 'paper'"),
    (f"UPDATE {FORM} SET visit_id = NULL WHERE {IT}", "the visit is not"),
    (f"UPDATE {FORM} SET wording_id = NULL WHERE {IT}", "the wording is not"),
    (f"UPDATE {FORM} SET interviewer_id = NULL WHERE {IT}", "the interviewer is not"),
    ("UPDATE review_signature SET name = 'Another'", "signature is not the one in the audit trail"),
    ("UPDATE review_signature SET ended_at = signed_at", "approved, but has no standing signature"),
    ("DELETE FROM review_signature", "approved, but has no standing signature"),
]


def test_a_form_moved_to_another_home_in_the_database_is_named(forms, other_site):
    InterviewSession.objects.filter(pk=forms.signed.pk).update(site=other_site)
    [line] = findings()
    assert "the site is not the one in the audit trail" in line


@pytest.mark.parametrize(("statement", "finding"), TAMPERING)
def test_a_form_changed_in_the_database_is_named(forms, statement, finding):
    run_sql(statement.format(id=forms.signed.pk.hex))
    [line] = findings()
    assert line.startswith("Participant 001017 diary, ")
    assert str(forms.signed.pk) in line
    assert finding in line
    assert "Zoë" not in line


def test_a_forged_signature_is_given_away_by_the_trail(forms):
    forms.signed.responses.filter(item="helps").update(value="2")
    forms.signed.signatures.update(content_hash=content_hash(forms.signed, study.storage.load(forms.signed)))
    [line] = findings()
    assert "helps is '2'" in line
    assert "signature is not the one in the audit trail" in line


def test_an_added_answer_is_found_even_after_the_app_replaces_it(forms, interviewer):
    forms.open.responses.create(item="doze", value="3")
    assert "doze is '3', but the audit trail says blank" in findings()[0]
    study.answer(forms.open, interviewer, doze=1)
    assert "doze once held a value" in findings()[0]


def test_a_form_given_to_another_resident_or_another_key_is_found(forms, site):
    other, key = study.enrol(site, "002000"), Questionnaire.objects.get(pk="nhvqol").version
    InterviewSession.objects.filter(pk=forms.open.pk).update(participant=other, key=key)
    [line] = findings()
    assert "the participant is not the one in the audit trail; the key is not" in line


def test_a_resident_renumbered_in_the_database_is_found(forms):
    run_sql("UPDATE participants_participant SET number = '9'")
    assert ["knows its participant as 001017" in line for line in findings()] == [True, True]


def test_a_form_that_the_app_never_started_is_found(forms):
    forms.open.pk = None
    forms.open.save()
    [line] = findings()
    assert f"{forms.open.pk}: the audit trail has no record of its start" in line


def test_a_deleted_form_is_named_from_the_trail(forms):
    form, pk = forms.open, forms.open.pk
    for rows in (form.responses, form.scores, form.conflicts):
        rows.all().delete()
    form.delete()
    assert findings() == [
        f"Participant 001017 diary, {form.date}, form {pk}: the audit trail knows this form, but it is gone."
    ]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE interviews_instrumentversion SET content = replace(content, 'Do you nap?', 'Do you snore?')",
        "UPDATE interviews_wording SET texts = '{}'",
    ],
)
def test_altered_questions_are_found_with_each_form_that_uses_them(forms, statement):
    run_sql(statement)
    first, *lines = findings()
    assert "does not match its hash" in first
    assert ["uses the altered" in line for line in lines] == [True, True]


def test_a_missing_guard_is_found_and_so_are_rows_taken_from_the_trail(forms):
    drop_guard()
    [line] = findings()
    assert "guard is missing" in line
    run_sql(
        f"DELETE FROM audit_auditevent WHERE action = 'answers.saved' AND session_id = '{forms.open.pk.hex}'"
    )
    guard.install()
    [line] = findings()
    assert "nap is '1', but the audit trail says blank" in line


def test_a_guard_that_no_longer_refuses_is_found(db):
    if connection.vendor == "sqlite":
        hollow = "CREATE TRIGGER audit_no_update BEFORE UPDATE ON audit_auditevent BEGIN SELECT 1; END"
        run_sql("DROP TRIGGER audit_no_update", hollow)
    else:
        run_sql("ALTER TABLE audit_auditevent DISABLE TRIGGER audit_no_change")
    assert "guard is missing or altered" in findings()[0]


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL refuses such a date")
def test_an_unreadable_row_does_not_hide_the_other_forms(forms):
    run_sql(f"UPDATE {FORM} SET date = '2026-13-45' WHERE id = '{forms.open.pk.hex}'", f"DELETE FROM {SCORE}")
    lines = findings()
    assert len(lines) == 2
    assert all(str(form.pk) in " ".join(lines) for form in (forms.open, forms.signed))


def test_the_command_fails_only_when_it_finds_something(forms, monkeypatch):
    monkeypatch.setattr(verify, "BATCH", 1)
    output, messages = io.StringIO(), io.StringIO()
    call_command("verify", stdout=output, stderr=messages)
    assert (output.getvalue(), messages.getvalue()[:16]) == ("", "Checked 2 forms:")
    run_sql(f"UPDATE {SCORE} SET value = 1")
    with pytest.raises(CommandError, match="2 findings") as failure:
        call_command("verify", stdout=output)
    assert (failure.value.returncode, len(output.getvalue().splitlines())) == (1, 2)


def test_nothing_that_the_app_does_is_a_finding(forms, participant, interviewer, coordinator, tmp_path):
    signed, form, owner = forms.signed, forms.open, study.OWNER
    conflict = form.conflicts.get()
    conflicts.resolve(form, conflict.pk, use_offered=True, revision=form.revision, by=interviewer)
    study.answer(form, interviewer, nap=2, helps=1, doze=Missing.REFUSED)
    study.answer(form, interviewer, nap=1)
    for note in ("Unsure", None, "Sure"):
        record(form, [Change("doze", note, is_note=True)], by=interviewer)
    lifecycle.finish(form, by=interviewer, reason="Tired")
    actions.return_form(form, by=coordinator, reason="Ask again")
    visit = signed.visit
    for name in ("First", "Enrolment"):
        visit.name = name
        save_visit(visit, by=owner)
    assert findings() == []

    actions.reopen(signed, by=coordinator, reason="Wrong day")
    for amended, to in [(signed, None), (form, visit)]:
        actions.amend(
            amended, by=coordinator, date=date(2026, 2, 3), visit=to, reason="Slip", revision=amended.revision
        )
    actions.approve(signed, by=coordinator, revision=signed.revision)
    actions.void(form, by=coordinator, reason="Wrong resident")
    (tmp_path / "forms.csv").write_text("participant,date,nap,helps,hours\n001017,2026-03-01,,1,2.50\n")
    call_command("import_answers", "diary", tmp_path / "forms.csv", stderr=io.StringIO())
    corrected = DIARY.replace("2: 0.2", "2: 60").replace("id: alert", "id: awake")
    seen = rescoring.preview(catalogue.publish(parse(corrected), corrected, by=owner), by=owner).seen
    assert rescoring.rescore("diary", seen=seen, reason="The manual says 60", by=owner) == 2
    erase(participant, by=owner, reason="Asked for")
    assert findings() == []
