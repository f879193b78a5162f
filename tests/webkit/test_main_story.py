"""An NHVQoL from the bedside to the statistician's file, as tests/browser tells it in Chromium."""

import csv

import pytest
from selenium.webdriver.support.select import Select

from tests.browser.test_main_story import PAGES, SCORES
from tests.study import PASSWORD

# MiniBrowser would ask in a window of its own where to put a download.
DOWNLOAD = """
    const { form } = arguments[0], body = new FormData(form, arguments[0]);
    return fetch(form.action, { method: form.method, body }).then((reply) => reply.text());
"""


def test_an_interview_goes_from_the_ipad_to_the_csv(bedside, participant, coordinator, statistician):
    bedside.start_form(participant.number)
    # The scores were worked out with No to question 51.
    pages = [{"q51a": 2} if "q51a" in answers else answers for answers in PAGES]
    for answers in pages:
        for item, code in answers.items():
            bedside.choose(item, code)
        bedside.tap("#next")
    bedside.find("p", "No question is open.")
    bedside.submit("Finish")
    bedside.find("tr", "48.7")
    bedside.sign_out()

    bedside.sign_in(coordinator)
    bedside.follow("Review")
    bedside.follow(participant.number)
    bedside.follow("Approve")
    bedside.fill("password", PASSWORD)
    bedside.leave_by("main button", "")
    bedside.sign_out()

    bedside.sign_in(statistician)
    bedside.follow("Export")
    Select(bedside.find("[name=instrument]")).select_by_value("nhvqol")
    [row] = csv.DictReader(bedside.run(DOWNLOAD, bedside.find("button", "Download")).splitlines())
    given = {item: str(code) for answers in pages for item, code in answers.items()} | {"q51b": ""}
    assert (row["participant"], row["status"]) == (participant.number, "approved")
    assert {item: row[item] for item in given} == given
    assert {scale: float(row[scale]) for scale in SCORES} == pytest.approx(SCORES, abs=5e-5)
