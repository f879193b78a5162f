import pytest
from playwright.sync_api import expect

from tests import study
from tests.backups.sleep_study import findings
from tests.backups.trouble import troubled_server
from tests.browser.field import is_chosen, save_state_is

pytestmark = pytest.mark.each_database


def test_the_tablet_keeps_an_answer_while_the_database_is_down_or_the_disk_full(tablet, session, interviewer):
    with troubled_server() as (server, troubles):
        bedside = tablet(interviewer, server.url)
        bedside.open(session, "q1")
        stored = {}
        for code, trouble in enumerate(troubles.values(), 1):
            with trouble():
                with bedside.page.expect_response("**/sync/") as reply:
                    bedside.choose("q1", code)
                assert reply.value.status >= 500
                save_state_is(bedside, "1 answer kept on this tablet")
                assert study.answers_of(session) == stored
            save_state_is(bedside, "Saved")
            stored = {"q1": code}
            assert study.answers_of(session) == stored
            bedside.page.reload()
            is_chosen(bedside, "q1", code)
    assert study.actions_on(session).count("answers.saved") == 2
    assert findings() == []


def test_without_its_types_script_a_page_is_posted_and_the_server_checks_it(tablet, participant, interviewer):
    session = study.start(participant, interviewer, "eq5d3l")
    bedside = tablet(interviewer, service_workers="block")
    bedside.page.route("**/item_types/thermometer.js", lambda route: route.abort())
    bedside.page.goto(f"/forms/{session.pk}/interview/?at=vas")
    bedside.page.fill("[name=vas]", "101")
    bedside.press("Next")
    expect(bedside.page.locator("[data-error]")).to_contain_text("is not a whole number from 0 to 100")
    bedside.page.fill("[name=vas]", "70")
    with bedside.page.expect_navigation():
        bedside.press("Next")
    assert study.answers_of(session) == {"vas": 70}
    assert set(bedside.errors) == {"The script thermometer.js did not arrive"}
    bedside.errors.clear()
