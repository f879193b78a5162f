"""Failures of the browser and its storage, and tablets that several people use."""

import os
import signal

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests import study
from tests.browser.field import is_chosen, kept_on, save_state_is, says, sign_out, stock_up
from tests.browser.flaky_proxy import Fate
from tests.browser.tablet import Tablet
from tests.study import answers_of

WATCH_CONNECTIONS = """
window.connections = new Set();
const { transaction } = IDBDatabase.prototype;
IDBDatabase.prototype.transaction = function (...args) {
  connections.add(this);
  return transaction.apply(this, args);
};
"""
NO_STORAGE = """
for (const name of ["indexedDB", "localStorage"]) {
  Object.defineProperty(window, name, { get() { throw new DOMException("Denied", "SecurityError"); } });
}
"""


def test_an_answer_is_there_after_the_browser_is_killed(
    browser_type, browser_type_launch_args, tmp_path, wifi, session, interviewer
):
    def switch_on():
        context = browser_type.launch_persistent_context(
            tmp_path, base_url=wifi.url, service_workers="block", **browser_type_launch_args
        )
        bedside = Tablet(context)
        bedside.sign_in(interviewer)
        bedside.open(session, "q1")
        return bedside

    wifi.treat_syncs(Fate.DROP_REQUEST)
    bedside = switch_on()
    processes = bedside.context.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
    [pid] = [process["id"] for process in processes["processInfo"] if process["type"] == "browser"]
    bedside.choose("q1", 3)
    bedside.page.wait_for_selector("#save-state[data-state=kept]")
    with bedside.context.expect_event("close"):
        os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    bedside = switch_on()
    try:
        is_chosen(bedside, "q1", 3)
        wifi.treat_syncs(Fate.PASS)
        bedside.until(lambda: answers_of(session) == {"q1": 3})
    finally:
        bedside.context.close()


def test_an_answer_is_there_after_its_tab_is_closed_at_once(roaming, wifi, session):
    wifi.treat_syncs(Fate.DROP_REQUEST)
    roaming.open(session)
    roaming.choose("q1", 3)
    roaming.page.close()
    roaming.page = roaming.context.new_page()
    roaming.open(session, "q1")
    is_chosen(roaming, "q1", 3)


def test_the_next_save_reopens_a_database_that_the_system_closed(roaming, wifi, session):
    wifi.treat_syncs(Fate.DROP_REQUEST)
    roaming.page.add_init_script(WATCH_CONNECTIONS)
    roaming.open(session)
    assert roaming.page.evaluate("[...connections].map((database) => database.close()).length")
    roaming.choose("q1", 3)
    save_state_is(roaming, "1 answer kept on this tablet")
    roaming.open(session, "q1")
    is_chosen(roaming, "q1", 3)


def test_a_form_goes_on_when_the_system_clears_the_storage_beneath_it(roaming, wifi, session):
    roaming.open(session)
    roaming.choose("q1", 3)
    save_state_is(roaming, "Saved")
    clearing = {"origin": wifi.url, "storageTypes": "indexeddb"}
    roaming.context.new_cdp_session(roaming.page).send("Storage.clearDataForOrigin", clearing)
    roaming.choose("q1", 4)
    roaming.until(lambda: answers_of(session) == {"q1": 4})
    save_state_is(roaming, "Saved")
    expect(roaming.page.locator("#notices")).to_be_empty()


def test_with_no_storage_the_form_works_online_and_says_that_it_cannot_work_offline(
    tablet, wifi, session, interviewer
):
    bedside = tablet(url=wifi.url, service_workers="block")
    bedside.context.add_init_script(NO_STORAGE)
    bedside.sign_in(interviewer)
    bedside.open(session)
    says(bedside, "cannot work offline")
    wifi.down = True
    bedside.choose("q1", 3)
    save_state_is(bedside, "1 answer not saved")
    says(bedside, "Keep this page open")
    wifi.down = False
    save_state_is(bedside, "Saved")
    assert answers_of(session) == {"q1": 3}


def test_a_draft_never_passes_to_another_resident_or_form(roaming, wifi, session, interviewer, site):
    others = [study.start(study.enrol(site, "2"), interviewer), study.start(session.participant, interviewer)]
    wifi.treat_syncs(Fate.DROP_REQUEST)
    roaming.open(session)
    roaming.choose("q1", 3)
    for other in others:
        roaming.open(other, "q1")
        expect(roaming.page.locator("#screen :checked")).to_have_count(0)
    wifi.treat_syncs(Fate.PASS)
    roaming.until(lambda: answers_of(session) == {"q1": 3})
    assert [answers_of(other) for other in others] == [{}, {}]


def test_signing_out_warns_and_the_next_user_can_neither_see_nor_send(
    roaming, wifi, session, interviewer, coordinator
):
    wifi.treat_syncs(Fate.DROP_REQUEST)
    roaming.open(session)
    roaming.choose("q1", 3)
    roaming.page.goto("/")
    says(roaming, "1 answer kept on this tablet")
    assert "have not been sent" in sign_out(roaming, confirm=False)
    sign_out(roaming, confirm=True)
    roaming.page.wait_for_url("**/login/**")
    wifi.treat_syncs(Fate.PASS)

    roaming.sign_in(coordinator)
    stock_up(roaming)
    expect(roaming.page.locator("#unsent")).to_be_empty()
    roaming.page.goto(f"/offline/?form={session.pk}")
    says(roaming, "Start a form")
    expect(roaming.page.locator("#forms")).to_be_hidden()
    roaming.open(session, "q1")
    expect(roaming.page.locator("#screen :checked")).to_have_count(0)
    roaming.page.goto("/")
    roaming.press("Sign out")
    roaming.page.wait_for_url("**/login/**")
    assert answers_of(session) == {}

    roaming.sign_in(interviewer)
    says(roaming, "Everything on this tablet has been sent")
    assert answers_of(session) == {"q1": 3}


@pytest.mark.parametrize("has_unsent", [True, False])
def test_a_user_who_never_signed_out_leaves_only_unsent_answers_and_no_open_tab(
    roaming, session, outsider, has_unsent
):
    stock_up(roaming)
    roaming.open(session)
    Session.objects.all().delete()
    if has_unsent:
        roaming.choose("q1", 3)
    left_open, roaming.page = roaming.page, roaming.context.new_page()
    roaming.sign_in(outsider)
    stock_up(roaming)
    expect(left_open.locator("#answers")).to_have_count(0)
    kept = kept_on(roaming)
    assert [kit["user"] for kit in kept["kits"]] == [str(outsider.key)]
    assert len(kept["forms"]) == len(kept["changes"]) == has_unsent
