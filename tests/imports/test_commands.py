import io

import pytest
from django.core.management import CommandError, call_command

from instruments.loading import DEFINITIONS
from qolsite.imports import command
from qolsite.interviews.models import Questionnaire
from tests.imports.imported import counts
from tests.server.launching import Serving, qolsite


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "forms.csv"
    path.write_text("participant,site,date,visit,q8a,x\n001017,Maple Court,2026-02-03,Baseline,3,\n")
    return path


def said(*arguments):
    messages = io.StringIO()
    call_command(*map(str, arguments), stderr=messages)
    return messages.getvalue()


@pytest.mark.slow
def test_a_study_can_begin_with_imports_and_still_gets_its_one_time_link(tmp_path, file):
    folder = {"QOLSITE_DATA_DIR": str(tmp_path / "data")}
    trial = qolsite("import_participants", file, "--create-sites", "--dry-run", **folder)
    assert "Would add 1 participant." in trial.stderr
    assert list((tmp_path / "data").glob("*")) == []
    assert "Added 1 participant." in qolsite("import_participants", file, "--create-sites", **folder).stderr
    assert "Added 1 form." in qolsite("import_answers", "nhvqol", file, **folder).stderr
    with Serving(tmp_path) as server:
        assert "/setup/" in server.ready().output
        server.press_ctrl_c()


def test_a_definition_is_published_with_its_forms_but_not_by_a_dry_run(participant, tmp_path, file):
    path = tmp_path / "own.yaml"
    path.write_text((DEFINITIONS / "nhvqol.yaml").read_text().replace("id: nhvqol", "id: own", 1))
    before = counts()
    assert "Would add: Instrument 'own'" in said("import_answers", path, file, "--dry-run")
    assert counts() == before and not Questionnaire.objects.filter(pk="own").exists()
    assert "Added 1 form." in said("import_answers", path, file)
    assert "already: 1 form." in said("import_answers", path, file)


def test_a_long_import_shows_progress_and_names_what_it_ignores(participant, file, monkeypatch):
    monkeypatch.setattr(command, "SECONDS_BETWEEN_REPORTS", 0)
    messages = said("import_answers", "nhvqol", file)
    assert "1 of 1..." in messages and "Ignored columns: x." in messages


def test_bad_input_ends_with_the_row_and_the_column(db, file):
    with pytest.raises(CommandError, match=r"Row 2, column site: .* --create-sites"):
        said("import_participants", file)
    with pytest.raises(CommandError, match="no synthetic study"):
        said("import_participants", file, "--demo")
