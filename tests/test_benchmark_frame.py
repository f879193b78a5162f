import json

from qolsite.audit.models import AuditEvent
from qolsite.interviews.models import InterviewSession
from tests import study
from tests.benchmarks.frame import CannotRun, Figure, running
from tests.benchmarks.frame.stored import StoredStudy


def test_a_figure_over_its_limit_fails_the_run(monkeypatch, capsys):
    monkeypatch.setattr(running, "measure", lambda *_: [Figure("weight", 101, 100)])
    assert running.main(["--json", "first_load"]) == 1
    assert json.loads(capsys.readouterr().out) == [{"name": "weight", "value": 101, "limit": 100}]


def test_a_benchmark_that_cannot_run_says_why_and_does_not_pass(monkeypatch, capsys):
    def without_a_browser(*_):
        raise CannotRun("No Chromium.")

    monkeypatch.setattr(running, "measure", without_a_browser)
    assert running.main(["--json", "first_load"]) == 2
    printed = capsys.readouterr()
    assert json.loads(printed.out) == [] and "No Chromium." in printed.err


def test_a_benchmark_is_not_told_where_the_real_study_is(monkeypatch):
    for name in ("DATABASE_URL", "QOLSITE_DATA_DIR", "QOLSITE_SECRET_KEY", "PGHOST"):
        monkeypatch.setenv(name, "the real study")
    assert "the real study" not in running.environment("folder", "").values()


def test_copied_forms_have_their_own_participants_answers_scores_and_trail(db):
    stored = StoredStudy(recorded=2, sites=2).grow_to(3).grow_to(5)
    original, copy = stored.originals[0], InterviewSession.objects.get(participant__number="B0000004")
    assert InterviewSession.objects.values("participant").distinct().count() == 5
    for facts in (study.answers_of, study.scores_of, study.actions_on):
        assert facts(copy) == facts(original) and facts(copy)
    assert AuditEvent.objects.filter(session_id=copy.pk).first().subject == "B0000004 nhvqol"
    assert study.enrol(stored.sites[0], "next").pk > copy.participant_id
