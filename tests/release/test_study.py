"""A release's database and its backup, opened by today's code."""

import csv
import io
import zipfile

import pyreadstat
import pytest
from python_calamine import CalamineWorkbook
from qolsite.server.upkeep import backup_file

from tests.release.installation import read_json
from tests.server.launching import Visitor
from tests.study import PASSWORD


@pytest.fixture(scope="module")
def today(opened):
    """A folder like the release's own. The backup comes first, since reading adds to the trail."""
    opened.run("backup", opened.folder / "study.qolsite")
    opened.read("write", "readings")
    return opened.folder


def as_released(new, old):
    """What is new, without the keys and columns that have been added since the old."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: as_released(new[key], old[key]) for key in old if key in new}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(as_released, new, old))
    return new


def tables_in(backup):
    tables = {}
    for record in backup_file.read(backup):
        if isinstance(record, dict):
            columns, rows = record["columns"], tables.setdefault(record["table"], [])
        else:
            rows.append(dict(zip(columns, record, strict=True)))
    return tables


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def content_of(export):
    if export.suffix == ".csv":
        return csv_rows(export.read_bytes())
    if export.suffix == ".xlsx":
        header, *rows = CalamineWorkbook.from_path(export).get_sheet_by_name("Forms").to_python()
        return [dict(zip(header, row, strict=True)) for row in rows]
    if export.suffix == ".zip":
        with zipfile.ZipFile(export) as bundle:
            codebook = csv_rows(bundle.read("codebook.csv"))
            return {
                "files": dict.fromkeys(bundle.namelist()),
                "forms": csv_rows(bundle.read(f"{export.stem}-forms.csv")),
                "codes": {row["column"]: [row["type"], row["codes"], row["points"]] for row in codebook},
            }
    read = pyreadstat.read_sav if export.suffix == ".sav" else pyreadstat.read_dta
    frame, described = read(export, user_missing=True)
    cells = {name: list(map(str, column)) for name, column in frame.items()}
    return {"cells": cells, "labels": described.variable_value_labels}


def test_verify_finds_nothing(opened, release):
    forms = read_json(release / "readings" / "study.json")["forms"]
    assert f"Checked {len(forms)} forms" in opened.run("verify").stderr


def test_every_stored_row_is_still_there(today, release):
    now = tables_in(today / "study.qolsite")
    for table, rows in tables_in(release / "study.qolsite").items():
        kept = [as_released(row, rows[0]) for row in now[table]] if rows else []
        assert [row for row in rows if row not in kept] == [], table


def test_every_form_reads_as_it_did(today, release):
    then, now = (read_json(folder / "readings" / "study.json") for folder in (release, today))
    assert now["forms"] == then["forms"]
    assert {form["status"] for form in now["forms"].values()} == {
        "in_progress",
        "completed",
        "returned",
        "approved",
        "voided",
    }


def test_the_signature_of_each_approved_form_stands(today):
    forms = read_json(today / "readings" / "study.json")["forms"].values()
    standing = [[each for each in form["signatures"] if not each["ended"]] for form in forms]
    signed = [{"name": "Test coordinator", "ended": False, "fits": True}]
    assert standing == [signed if form["status"] == "approved" else [] for form in forms]


def test_each_definition_keeps_its_hash(today, release):
    then, now = (read_json(folder / "readings" / "study.json") for folder in (release, today))
    assert now["definitions"] == {
        version: {"of_what_is_stored": version, "of_its_file": version} for version in then["definitions"]
    }


def test_exports_keep_every_released_column_and_its_values(today, release):
    exports = [path for path in sorted((release / "readings").iterdir()) if path.suffix != ".json"]
    assert {path.suffix for path in exports} == {".csv", ".xlsx", ".sav", ".dta", ".zip"}
    for path in exports:
        then, now = content_of(path), content_of(today / "readings" / path.name)
        assert then
        assert as_released(now, then) == then, path.name


def test_the_api_keeps_every_released_field_and_its_values(today, release):
    then, now = (read_json(folder / "readings" / "api.json") for folder in (release, today))
    assert as_released(now, then) == then


@pytest.mark.usefixtures("today")
@pytest.mark.parametrize("username", ["interviewer", "coordinator", "statistician", "admin"])
def test_each_role_signs_in_with_the_old_password(opened, username):
    page = Visitor(opened.url).submit("/accounts/login/", username=username, password=PASSWORD)
    assert (page.status, page.url) == (200, f"{opened.url}/")


@pytest.mark.usefixtures("today")
def test_a_coordinator_opens_every_form(opened, release):
    visitor = Visitor(opened.url)
    visitor.submit("/accounts/login/", username="coordinator", password=PASSWORD)
    for form_id, form in read_json(release / "readings" / "study.json")["forms"].items():
        page = visitor.get(f"/forms/{form_id}/")
        assert (page.status, page.url) == (200, f"{opened.url}/forms/{form_id}/")
        assert form["participant"] in page.text
