"""IndexedDB that throws or hangs for a while, as Safari's does, and requests that never end."""

import pytest
from playwright.sync_api import expect

from qolsite.interviews import storage
from qolsite.interviews.models import Conflict
from tests import study
from tests.browser.field import finish, is_chosen, kept_on, save_state_is, says, stock_up
from tests.browser.fingers import BREAKABLE_STORAGE, break_storage
from tests.browser.flaky_proxy import Fate
from tests.study import answers_of

FOUR = {"q1": 3, "q2": 4, "q3a": 2, "q3b": 1}
# With no CSRF token, the tab also sends nothing.
BREAK_THIS_TAB = """Object.defineProperty(document, "cookie", {
  value: `trouble=throws-${Date.now() + 600000}`, configurable: true,
}) && null"""


@pytest.fixture
def failing(roaming, session):
    roaming.context.add_init_script(BREAKABLE_STORAGE)
    roaming.open(session)
    stock_up(roaming)
    return roaming


def answer_four(bedside):
    for item, code in FOUR.items():
        bedside.choose(item, code)
        if item in ("q1", "q2"):
            bedside.press("Next")


def test_answers_given_offline_after_storage_threw_for_a_second_survive_a_reload(failing, wifi, session):
    wifi.down = True
    break_storage(failing.page, "throws", 1)
    answer_four(failing)
    # The test's own look into the storage would throw too.
    failing.page.wait_for_timeout(1000)
    failing.until(lambda: len(kept_on(failing)["changes"]) == 4)
    failing.page.reload()
    save_state_is(failing, "4 answers kept on this tablet")
    wifi.down = False
    save_state_is(failing, "Saved")
    assert answers_of(session) == FOUR
    assert not [name for name in kept_on(failing)["local"] if "reserve" in name]


@pytest.mark.parametrize("trouble", ["throws", "hangs"])
def test_something_else_holds_the_answers_for_as_long_as_storage_fails(failing, wifi, session, trouble):
    wifi.down = True
    break_storage(failing.page, trouble, 600)
    answer_four(failing)
    says(failing, "storage does not answer")
    save_state_is(failing, "4 answers kept on this tablet")
    failing.page.reload()
    says(failing, "storage does not answer")
    break_storage(failing.page, trouble, 0)
    is_chosen(failing, "q3b", 1)
    wifi.down = False
    save_state_is(failing, "Saved")
    assert answers_of(session) == FOUR


def test_answers_are_sent_while_storage_hangs(failing, session):
    break_storage(failing.page, "hangs", 600)
    failing.choose("q1", 3)
    expect(failing.page.locator("#save-state")).not_to_have_text("Saved")
    save_state_is(failing, "Saved")
    assert answers_of(session) == {"q1": 3}


def test_a_second_tab_shows_the_first_ones_answer_and_changes_it_with_no_conflict(roaming, wifi, session):
    wifi.treat_syncs(Fate.DROP_REQUEST)
    roaming.open(session, "q1")
    second, roaming.page = roaming.page, roaming.context.new_page()
    roaming.open(session, "q1")
    roaming.choose("q1", 3)
    roaming.page = second
    is_chosen(roaming, "q1", 3)
    roaming.choose("q1", 5)
    wifi.treat_syncs(Fate.PASS)
    save_state_is(roaming, "Saved")
    assert (answers_of(session), Conflict.objects.count()) == ({"q1": 5}, 0)


def test_a_kit_that_never_arrives_is_given_up_shown_and_fetched_again(tablet, interviewer, participant):
    bedside, unanswered = tablet(service_workers="block"), []
    bedside.page.clock.install()
    bedside.page.route("**/sync/kit/", lambda route: unanswered.append(route))
    bedside.sign_in(interviewer)
    for tries in (1, 2):
        bedside.until(lambda tries=tries: bedside.page.clock.run_for(1000) or len(unanswered) >= tries)
    bedside.page.clock.run_for(16_000)
    says(bedside, "could not be fetched")
    bedside.page.unroute("**/sync/kit/")
    bedside.until(lambda: bedside.page.clock.run_for(1000) or kept_on(bedside)["kits"])
    expect(bedside.page.locator("#unsent")).to_be_empty()


def test_a_correction_in_the_reserve_does_not_overtake_the_answer_that_it_corrects(failing, wifi, session):
    wifi.treat_syncs(Fate.DROP_REQUEST)
    failing.choose("q1", 3)
    failing.until(lambda: wifi.sync_fates[Fate.DROP_REQUEST])
    break_storage(failing.page, "throws", 600)
    failing.choose("q1", 7)
    says(failing, "storage does not answer")
    failing.page.reload()
    wifi.treat_syncs(Fate.PASS)
    says(failing, "may not show yet")
    failing.page.wait_for_timeout(1000)
    save_state_is(failing, "1 answer kept on this tablet")
    break_storage(failing.page, "throws", 0)
    save_state_is(failing, "Saved")
    assert (answers_of(session), Conflict.objects.count()) == ({"q1": 7}, 0)


@pytest.mark.online_only
def test_a_box_that_has_the_focus_shows_what_another_tab_has_typed(roaming, participant, interviewer):
    session = study.start(participant, interviewer, "eq5d3l")
    first = roaming.page
    for value in (50, 70):
        roaming.open(session, "vas")
        roaming.page.locator("[name=vas]").fill(str(value))
        roaming.until(lambda value=value: answers_of(session) == {"vas": value})
        roaming.page = roaming.context.new_page()
    expect(first.locator("[name=vas]")).to_have_value("70")


@pytest.fixture
def blind(failing, wifi):
    """An answer of 3 and a note on question 1 wait in IndexedDB, which the reloaded page cannot read."""
    wifi.treat_syncs(Fate.DROP_REQUEST)
    failing.choose("q1", 3)
    failing.tap(".own-note summary")
    failing.page.locator("[name=_note]").fill("Hearing aid was off")
    failing.until(lambda: len(kept_on(failing)["changes"]) == 2)
    break_storage(failing.page, "throws", 600)
    failing.page.reload()
    says(failing, "may not show yet")
    wifi.treat_syncs(Fate.PASS)
    return failing


def mend_storage(bedside):
    break_storage(bedside.page, "throws", 0)
    save_state_is(bedside, "Saved")


def test_an_answer_given_while_an_earlier_one_cannot_be_read_replaces_it(blind, session):
    blind.choose("q1", 7)
    mend_storage(blind)
    assert (answers_of(session), Conflict.objects.count()) == ({"q1": 7}, 0)


def test_so_does_a_follow_up_that_is_withdrawn_and_answered_again(blind, session):
    blind.press("Next")
    blind.press("Next")
    for item, code in [("q3a", 2), ("q3b", 1), ("q3a", 1), ("q3a", 2), ("q3b", 2)]:
        blind.choose(item, code)
    mend_storage(blind)
    assert (answers_of(session), Conflict.objects.count()) == ({"q1": 3, "q3a": 2, "q3b": 2}, 0)


def test_it_does_not_replace_a_colleagues_answer(blind, session, coordinator):
    study.answer(session, coordinator, q1=5)
    blind.choose("q1", 7)
    mend_storage(blind)
    assert (answers_of(session), Conflict.objects.get().offered) == ({"q1": 5}, 7)


def test_two_tabs_send_such_an_answer_alike(blind, session):
    blind.choose("q1", 7)
    blind.page.wait_for_timeout(1500)
    break_storage(blind.page, "throws", 0)
    blind.context.new_page().goto("/")
    expect(blind.page.locator("#notices")).to_be_empty()
    save_state_is(blind, "Saved")
    expect(blind.page.locator("#notices")).to_be_empty()
    assert (answers_of(session), Conflict.objects.count()) == ({"q1": 7}, 0)


def test_a_note_that_could_not_be_shown_is_not_written_over(blind, session):
    blind.tap(".own-note summary")
    blind.page.locator("[name=_note]").fill("Daughter present")
    mend_storage(blind)
    assert storage.load(session).notes == {"q1": "Hearing aid was off"}
    assert Conflict.objects.get().offered == "Daughter present"


def test_an_answer_that_another_page_sent_while_storage_failed_stays_on_the_form(failing, wifi, session):
    wifi.treat_syncs(Fate.DROP_REQUEST)
    break_storage(failing.page, "throws", 600)
    failing.choose("q1", 3)
    save_state_is(failing, "1 answer kept on this tablet")
    failing.page.goto("/")
    wifi.treat_syncs(Fate.PASS)
    failing.until(lambda: answers_of(session) == {"q1": 3})
    failing.page.wait_for_timeout(500)
    wifi.down = True
    break_storage(failing.page, "throws", 0)
    failing.open(session, "q1")
    is_chosen(failing, "q1", 3)


def test_a_form_that_was_finished_offline_leaves_the_tablet_while_storage_fails(failing, wifi, session):
    wifi.down = True
    break_storage(failing.page, "throws", 600)
    failing.choose("q1", 3)
    finish(failing)
    says(failing, "not yet sent")
    wifi.down = False
    says(failing, "Everything on this tablet has been sent")
    assert "form.completed" in study.actions_on(session)


def test_a_tab_whose_storage_recovers_late_brings_back_no_answer_that_was_sent(failing, wifi, session):
    first = failing.page
    first.evaluate(BREAK_THIS_TAB)
    failing.choose("q1", 3)
    save_state_is(failing, "1 answer kept on this tablet")
    failing.page = failing.context.new_page()
    failing.open(session, "q1")
    save_state_is(failing, "Saved")
    wifi.down = True
    failing.choose("q1", 7)
    first.evaluate("delete document.cookie")
    failing.page = first
    expect(first.locator("#notices")).to_be_empty()
    assert [change["new"] for change in kept_on(failing)["changes"]] == [7]
    is_chosen(failing, "q1", 7)


def test_a_tab_whose_storage_was_cleared_meanwhile_still_sends_its_answer(failing, wifi, session):
    failing.page.evaluate(BREAK_THIS_TAB)
    failing.choose("q1", 3)
    save_state_is(failing, "1 answer kept on this tablet")
    cleared = {"origin": wifi.url.rstrip("/"), "storageTypes": "local_storage,indexeddb"}
    failing.context.new_cdp_session(failing.page).send("Storage.clearDataForOrigin", cleared)
    other = failing.context.new_page()
    other.goto("/")
    failing.until(lambda: other.evaluate("localStorage['qolsite.queued']"))
    failing.page.evaluate("delete document.cookie")
    save_state_is(failing, "Saved")
    assert answers_of(session) == {"q1": 3}
