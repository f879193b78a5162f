import csv
import io
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from instruments import builtin_ids, load
from tests.instruments.forms import written
from tests.instruments.tables.files import as_csv
from tests.reference import ROOT, reference_file, reference_rows

DIMENSIONS = ("mo", "sc", "ua", "pd", "ad")


@pytest.fixture
def file_with(tmp_path):
    def write(content):
        (tmp_path / "answers.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "answers.csv"

    return write


def scored(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command("score", *map(str, arguments), stdout=out, stderr=err)
    return list(csv.DictReader(io.StringIO(out.getvalue()))), err.getvalue()


def run(tmp_path, *arguments):
    environment = os.environ | {
        "QOLSITE_DATA_DIR": str(tmp_path / "data"),
        "DJANGO_SETTINGS_MODULE": "qolsite.settings",
    }
    command = [sys.executable, str(ROOT / "manage.py"), "score", *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize("instrument_id", [name for name in builtin_ids() if load(name).scales])
def test_the_reference_scores_are_reproduced(instrument_id, file_with):
    if not reference_file(f"{instrument_id}_scored.csv").exists():
        pytest.skip("This instrument has no reference file of its own.")
    instrument, expected = load(instrument_id), reference_rows(f"{instrument_id}_scored.csv")
    inputs = [name for name in expected[0] if name == "id" or name in instrument.items]
    scales = [name for name in expected[0] if name not in inputs]
    rows, _ = scored(
        instrument_id, file_with(as_csv([inputs, *([row[n] for n in inputs] for row in expected)]))
    )
    assert scales and list(rows[0]) == ["id", *instrument.scale_by_id]
    for scale in scales:
        # Half a unit of the reference's last decimal, and half a unit of ours.
        decimals = max(3, *(len(row[scale].partition(".")[2]) for row in expected))
        within = 0.5 * 10**-decimals + 0.0000501
        for ours, theirs in zip(rows, expected, strict=True):
            value = pytest.approx(float(theirs[scale]), abs=within) if theirs[scale] else ""
            assert (ours["id"], ours[scale] and float(ours[scale])) == (theirs["id"], value), scale


def test_other_columns_come_first_and_an_old_score_is_replaced(file_with):
    (row,), _ = scored("nhvqol", file_with("id,Reading,q5a,note\n001017,1,2,=1+1\n"))
    assert list(row) == ["id", "note", *load("nhvqol").scale_by_id]
    assert [row["id"], row["note"], row["reading"], row["adl"]] == ["001017", "'=1+1", "75.0000", ""]


def test_a_form_with_everything_refused_has_blank_scores(file_with):
    items = list(load("nhvqol").items)
    (row,), messages = scored("nhvqol", file_with(as_csv([items, [-7] * len(items)])))
    assert (set(row.values()), messages) == ({""}, "")


def test_the_options_reach_the_reader(file_with):
    path = file_with("id,q5a,q8a,q17a\nŁódź,99,-1,3\n".encode("cp1250"))
    (row,), _ = scored("nhvqol", path, "--encoding", "cp1250", "--missing-values=-1, 99")
    assert (row["id"], row["reading"]) == ("Łódź", "50.0000")


def test_a_definition_file_scores_and_its_weak_points_are_said(file_with, tmp_path):
    items = (f"id: {name}, points: {{1: 100, 2: 0}}" for name in ("q1", "q2"))
    scales = "scales: [{id: total, title: Total, basis: provisional, items: [q1, q2]}]"
    (tmp_path / "trial.yaml").write_text(written(*items, rest=scales))
    rows, messages = scored(tmp_path / "trial.yaml", file_with("q1,qq2\nYes,No\n"))
    assert rows == [{"qq2": "No", "total": "100.0000"}]
    assert "count as unanswered: q2." in messages and "key is provisional" in messages


def test_an_instrument_without_scales_is_refused(file_with, tmp_path):
    (tmp_path / "trial.yaml").write_text(written("id: q1"))
    with pytest.raises(CommandError, match="no scales"):
        scored(tmp_path / "trial.yaml", file_with("q1\n1\n"))


def test_real_answers_score_with_their_missing_values():
    states = {row["id"]: row for row in reference_rows("eq5d3l_scored.csv")}
    rows, _ = scored("eq5d3l", reference_file("nhs_proms_eq5d.csv"), "--missing-values", "9,999")
    for ours, theirs in zip(rows, reference_rows("nhs_proms_eq5d.csv"), strict=True):
        assert ours["eq_vas"] == ("" if theirs["vas"] == "999" else f"{theirs['vas']}.0000")
        state = "".join(theirs[name] for name in DIMENSIONS)
        for index in ("eq5d_uk", "eq5d_us", "eq5d_china"):
            # Half a unit of the reference's third decimal, and half a unit of our fourth.
            value = "" if "9" in state else pytest.approx(float(states[state][index]), abs=0.0005501)
            assert (ours[index] and float(ours[index])) == value, (state, index)


def test_without_their_missing_values_the_error_points_to_the_first_9():
    number, column = next(
        (number, name)
        for number, row in enumerate(reference_rows("nhs_proms_eq5d.csv"), 2)
        for name in DIMENSIONS
        if row[name] == "9"
    )
    with pytest.raises(CommandError) as caught:
        scored("eq5d3l", reference_file("nhs_proms_eq5d.csv"))
    first = next(line for line in str(caught.value).splitlines() if "'9'" in line)
    assert first.startswith(f"Row {number}, column {column}: '9'") and "--missing-values" in first


@pytest.mark.slow
def test_data_goes_to_standard_output_warnings_to_standard_error_and_no_folder_is_made(file_with, tmp_path):
    done = run(tmp_path, "nhvqol", file_with("id,q51a,q51b\né,2,3\n"))
    assert (done.returncode, done.stdout.splitlines()[1:]) == (0, ["é,,,100.0000,,,,,,"])
    assert "Row 2, column q51b" in done.stderr
    assert not (tmp_path / "data").exists()


@pytest.mark.slow
def test_bad_input_ends_with_a_message_and_no_data(file_with, tmp_path):
    done = run(tmp_path, "nhvqol", file_with("id,q2\na,1\nb,7\n"))
    assert (done.returncode, done.stdout) == (1, "")
    assert "Row 3, column q2: '7' is not" in done.stderr and "Traceback" not in done.stderr
