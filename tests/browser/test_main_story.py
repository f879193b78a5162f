"""An NHVQoL from the bedside to the statistician's file."""

import csv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from qolsite.interviews.models import InterviewSession
from tests.study import answers_of


def part_a(question):
    """Moderate difficulty (50 points), most of the time (25), mostly false (67), or the symptom."""
    if question >= 51:
        return 1
    if 18 <= question <= 21 or 41 <= question <= 44:
        return 2
    return 4 if 22 <= question <= 26 or 45 <= question <= 50 else 3


# Part b is "a little": no points, except after a symptom, where it gives 50.
PAGES = [{"q1": 7}, {"q2": 2}] + [{f"q{n}a": part_a(n), f"q{n}b": 2 if n >= 51 else 1} for n in range(3, 58)]

# From the key, with question 51 changed to No (100).
SCORES = {
    "general_vision": (70 + 80 + 25 + 25 + 67 + 25) / 6,
    "reading": 50,
    "ocular_symptoms": (50 + 25 + 100 + 6 * 50) / 9,
    "adl": 50,
    "mobility": (6 * 50 + 67) / 7,
    "activities": 50,
    "psychological": (50 + 8 * 67 + 25) / 10,
    "adapting": 25,
    "social": (4 * 50 + 25 + 67) / 6,
}


def enrol_and_start(tablet):
    tablet.follow("Enrol a resident")
    tablet.page.get_by_label("Participant number").fill("000042")
    tablet.page.get_by_label("Consent date").fill("2026-01-05")
    tablet.press("Enrol")
    tablet.follow("Start a form")
    tablet.page.get_by_label("NHVQoL").check()
    tablet.press("Start")


def test_an_interview_goes_from_the_tablet_to_the_csv(tablet, interviewer, coordinator, statistician):
    bedside = tablet()
    bedside.sign_in(interviewer)
    page = bedside.page
    enrol_and_start(bedside)
    for answers in PAGES:
        for item, code in answers.items():
            bedside.choose(item, code)
        bedside.press("Next")
    bedside.tap("[data-row=q51a] a")
    expect(page.locator("[data-item=q51b]")).to_be_visible()
    bedside.choose("q51a", 2)
    expect(page.locator("[data-item=q51b]")).to_be_hidden()
    bedside.press("All questions")
    expect(page.get_by_text("No question is open.")).to_be_visible()
    expect(page.locator("[data-row=q51b]")).to_be_hidden()
    bedside.press("Finish")
    for scale, value in [("General vision", "48.7"), ("Ocular symptoms", "52.8"), ("Psychological", "61.1")]:
        expect(page.get_by_role("row", name=scale).first).to_contain_text(value)

    desk = tablet(coordinator)
    desk.follow("Review")
    desk.follow("000042")
    desk.approve()

    office = tablet(statistician)
    office.follow("Export")
    office.page.get_by_label("Instrument").select_option("nhvqol")
    with office.page.expect_download() as download:
        office.press("Download")
    [row] = csv.DictReader(Path(download.value.path()).read_text(encoding="utf-8-sig").splitlines())
    given = {item: str(code) for answers in PAGES for item, code in answers.items()} | {
        "q51a": "2",
        "q51b": "",
    }
    assert (row["participant"], row["status"]) == ("000042", "approved")
    assert {item: row[item] for item in given} == given
    assert {scale: float(row[scale]) for scale in SCORES} == pytest.approx(SCORES, abs=5e-5)


def test_the_wizard_completes_with_javascript_off(tablet, interviewer):
    bedside = tablet(java_script_enabled=False)
    bedside.sign_in(interviewer)
    enrol_and_start(bedside)
    # Follow-ups open on questions 5 and 51; elsewhere the answer calls for none.
    without_b = {1: 2, 2: 5, 3: 1, 4: 5}
    given = {}
    for answers in PAGES:
        (item, code), *follow_up = answers.items()
        for name, value in (
            answers.items() if item in ("q5a", "q51a") or not follow_up else [(item, without_b[code])]
        ):
            bedside.choose(name, value)
            bedside.press("Next")
            given[name] = value
    bedside.press("Finish")
    expect(bedside.page.get_by_text("The form is finished.")).to_be_visible()
    session = InterviewSession.objects.get()
    assert (session.status, answers_of(session)) == ("completed", given)
    assert len(given) == 59
