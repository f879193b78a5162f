"""A tablet that was out of reach during the upgrade. freeze/last_round.py tells what was tapped on it."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.tablet import PORTRAIT, Tablet
from tests.release.installation import read_json
from tests.release.old_tablet import LOAD, WAITING
from tests.server.launching import Visitor
from tests.study import PASSWORD


def test_the_requests_of_the_released_script_are_stored_once(opened, release):
    tablet = Visitor(opened.url)
    tablet.submit("/accounts/login/", username="interviewer", password=PASSWORD)
    [token] = [cookie.value for cookie in tablet.cookies if cookie.name == "csrftoken"]
    headers = {"Content-Type": "application/json", "X-CSRFToken": token}
    after = read_json(release / "after_the_queue.json")["forms"]
    for body in 2 * read_json(release / "requests.json"):
        sent, reply = json.loads(body), json.loads(tablet.get("/sync/", body.encode(), **headers).text)
        # The released script drops its changes only for this reply, and then shows the form in it.
        assert (reply["qolsite"], reply["request"]) == ("saved", sent["request"])
        assert reply["form"].keys() >= {"revision", "status", "conflict", "answers", "notes"}
        assert reply["form"]["answers"] == after[sent["form"]]["answers"]
    assert opened.forms() == after
    opened.run("verify")


@pytest.mark.browser
def test_the_released_storage_lists_its_forms_and_sends_them(browser, own_study, release):
    with browser.new_context(base_url=own_study.url, viewport=PORTRAIT) as context:
        bedside = Tablet(context)
        page = bedside.page
        page.goto("/healthz")
        page.evaluate(LOAD, read_json(release / "tablet.json"))

        # Nobody is signed in yet, so what shows here comes from the tablet.
        page.goto("/offline/")
        expect(page.get_by_role("row", name="003")).to_contain_text("Finished")
        expect(page.get_by_role("row", name="004")).to_contain_text("to send")

        bedside.sign_in("interviewer")
        bedside.until(lambda: page.evaluate(WAITING) == 0)
    assert own_study.forms() == read_json(release / "after_the_queue.json")["forms"]
    own_study.run("verify")
    assert bedside.errors == []
