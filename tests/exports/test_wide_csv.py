import shutil
import subprocess
from datetime import UTC, date, datetime

import pytest

from instruments import Missing, load
from instruments.checks import RESERVED
from qolsite.exports.columns import DETAILS
from qolsite.interviews.recording import Change, record
from qolsite.participants.models import Visit
from tests import study
from tests.exports.awkward_study import publish
from tests.exports.exported import content, exported

FIRST = """
id: mini
title: Mini
sections:
  - items:
      - {id: a, number: "1", text: A, options: {1: Good, 2: Bad}, points: {1: 100, 2: 0}}
      - {id: b, number: "2", text: B, options: {1: Good, 2: Bad}, points: {1: 100, 2: 0}}
      - {id: acuity, number: "3", text: Acuity, type: decimal, min: -0.3, max: 2}
      - {id: remark, number: "4", text: Remark, type: text}
scales:
  - {id: old, title: Old, basis: published, items: [a, b]}
"""
SECOND = """
id: mini
title: Mini
sections:
  - items:
      - {id: a, number: "1", text: A, options: {1: Good, 2: Bad, N: Other}, points: {1: 100, 2: 0, N: none}}
      - {id: acuity, number: "2", text: Acuity, type: decimal, min: -0.3, max: 2}
      - {id: remark, number: "3", text: Remark, options: {1: Some, 2: Many}}
      - {id: c, number: "4", text: C, options: {1: Good, 2: Bad}, points: {1: 100, 2: 0}}
scales:
  - {id: new, title: New, basis: published, items: [a, c]}
"""


def beyond_details(row):
    return ",".join(cell for name, cell in row.items() if name not in DETAILS)


def test_a_row_has_the_details_then_the_items_in_form_order_then_the_scales(participant, interviewer):
    visit = Visit.objects.create(name="Baseline")
    answers = {"q1": 7, "q2": 4, "q51a": 1, "q51b": 2}
    session = study.completed(participant, interviewer, answers=answers, visit=visit, on=date(2026, 2, 3))
    [row] = exported()

    nhvqol = load("nhvqol")
    scales = [name for scale in nhvqol.scales for name in (scale.id, f"{scale.id}_n")]
    assert list(row)[11:] == [*nhvqol.items, *scales, "key"]
    assert list(row.items())[:11] == [
        ("session", str(session.pk)),
        ("participant", "001017"),
        ("site", "Maple Court"),
        ("visit", "Baseline"),
        ("date", "2026-02-03"),
        ("status", "completed"),
        ("mode", "interview"),
        ("version", "1"),
        ("group", ""),
        ("sex", "female"),
        ("birth_year", "1938"),
    ]
    assert {name: int(row[name]) for name in nhvqol.items if row[name]} == answers
    # 70 points for question 1 and 40 for question 2.
    assert (row["general_vision"], row["general_vision_n"]) == ("55.0000", "2")
    assert (row["ocular_symptoms"], row["ocular_symptoms_n"]) == ("50.0000", "1")
    assert (row["reading"], row["reading_n"]) == ("", "0")


def test_no_definition_can_take_the_name_of_a_leading_column():
    assert set(DETAILS) <= RESERVED


def test_a_score_has_four_decimals_and_a_zero_is_not_a_blank(participant, interviewer):
    study.completed(participant, interviewer, answers={"q1": 0, "q9a": 1, "q10a": 1, "q27a": 5})
    [row] = exported()
    assert (row["q1"], row["general_vision"], row["mobility"]) == ("0", "0.0000", "66.6667")


def test_the_four_reasons_for_no_answer_are_told_apart_only_when_asked(participant, interviewer):
    answers = {"q1": Missing.REFUSED, "q2": Missing.UNABLE, "q3a": 1, "q5a": Missing.REFUSED, "q6a": 3}
    study.completed(participant, interviewer, answers=answers)
    expected = {"q1": "-7", "q2": "-8", "q3b": "-9", "q5b": "-9", "q6b": "-6", "q7a": "-6", "q7b": "-6"}
    [coded], [plain] = exported(missing="codes"), exported()
    assert {name: coded[name] for name in expected} == expected
    assert {plain[name] for name in expected} == {""}
    assert coded["q6a"] == plain["q6a"] == "3"
    assert coded["general_vision"] == ""


def test_a_withdrawn_answer_is_gone(session, interviewer):
    study.answer(session, interviewer, q5a=3, q5b=2)
    study.answer(session, interviewer, q5a=1)
    assert exported(status="all")[0]["q5b"] == ""
    assert exported(status="all", missing="codes")[0]["q5b"] == "-9"


def test_a_form_with_no_answers_has_its_row(session):
    assert [row["q1"] for row in exported(status="all", missing="codes")] == ["-6"]


@pytest.mark.parametrize("missing", ["empty", "codes"])
def test_names_rooms_and_free_text_are_left_out(participant, interviewer, coordinator, missing):
    publish(FIRST)
    session = study.start(participant, interviewer, "mini", {"remark": 'Private "words",\non two lines'})
    record(session, [Change("a", "Private note", is_note=True)], by=interviewer)
    options = {"by": coordinator, "status": "all", "missing": missing}
    assert b"Private" not in content("mini", **options) and b"Room" not in content("mini", **options)
    assert exported("mini", **options)[0]["remark"] == ""


def test_columns_stay_aligned_across_versions(participant, interviewer):
    publish(FIRST)
    study.completed(participant, interviewer, "mini", {"a": 1, "b": 2, "acuity": -0.1, "remark": "2"})
    publish(SECOND)
    study.completed(participant, interviewer, "mini", {"a": "N", "remark": 2, "c": 1})

    first, second = exported("mini", missing="codes")
    assert ",".join(list(first)[len(DETAILS) :]) == "a,b,acuity,remark.v1,remark,c,old,old_n,new,new_n,key"
    assert beyond_details(first) == "1,2,-0.1,,,,50.0000,2,,,1"
    assert beyond_details(second) == "9,,-6,,2,1,,,100.0000,1,2"
    assert (first["version"], second["version"]) == ("1", "2")


def test_an_item_whose_id_became_a_scale_keeps_a_column_of_its_own(participant, interviewer):
    publish(FIRST)
    study.completed(participant, interviewer, "mini", {"b": 2})
    publish(SECOND.replace("id: new", "id: b"))
    [row] = exported("mini")
    assert (row["b.item"], row["b"]) == ("2", "")


def test_the_date_of_a_late_interview_is_the_sites(participant, interviewer):
    # 23:30 in Chicago on the eve of the clock change.
    study.completed(participant, interviewer, at=datetime(2026, 3, 8, 5, 30, tzinfo=UTC))
    assert exported()[0]["date"] == "2026-03-07"


def test_text_that_starts_like_a_formula_stays_text(site, interviewer):
    site.name = '=SUM(1,2) "East"'
    site.save()
    visit = Visit.objects.create(name="+6 months")
    study.completed(study.enrol(site, "@17", group="-a"), interviewer, visit=visit)
    [row] = exported()
    assert list(row.values())[1:4] == ["'@17", '\'=SUM(1,2) "East"', "'+6 months"]
    assert row["group"] == "'-a"


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_reads_accents_and_participant_numbers(other_site, outsider, tmp_path):
    study.completed(study.enrol(other_site, "001017"), outsider, answers={"q1": 7})
    (tmp_path / "forms.csv").write_bytes(content())
    script = (
        'forms <- read.csv("forms.csv", fileEncoding = "UTF-8-BOM", '
        'colClasses = c(participant = "character"));'
        'cat(names(forms)[1], forms$participant, forms$site, forms$general_vision + 1, sep = "|")'
    )
    command = ["env", "LC_ALL=C.UTF-8", "Rscript", "-e", script]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert printed.decode() == "session|001017|Résidence Bélair|71"
