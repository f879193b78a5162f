"""A key is a code only where its typist means one."""

import pytest
from playwright.sync_api import expect

from instruments import Missing
from qolsite.interviews import catalogue, storage
from tests import study
from tests.instruments.forms import form
from tests.study import answers_of

pytestmark = pytest.mark.online_only


@pytest.fixture
def keying(tablet, participant, interviewer):
    def open_form(*items):
        instrument = form(*items)
        catalogue.publish(instrument, "", by=study.OWNER)
        session, bedside = study.start(participant, interviewer, instrument.id), tablet(interviewer)
        bedside.open(session)
        return bedside, session

    return open_form


def test_a_word_that_is_keyed_in_for_a_text_question_goes_into_its_box(keying):
    bedside, session = keying("id: first", "id: dish, type: text")
    bedside.page.keyboard.type("1\nrice pudding")
    bedside.until(lambda: answers_of(session) == {"first": 1, "dish": "rice pudding"})
    bedside.page.locator("[data-item=dish] [value=refused]").press("Space")
    bedside.until(lambda: answers_of(session) == {"first": 1, "dish": Missing.REFUSED})


def test_enter_goes_on_from_a_text_question_and_with_shift_breaks_the_line(keying):
    bedside, session = keying("id: dish, type: text", "id: last")
    bedside.page.keyboard.type("soup")
    bedside.page.keyboard.press("Shift+Enter")
    bedside.page.keyboard.type("bread\n2")
    bedside.until(lambda: answers_of(session) == {"dish": "soup\nbread", "last": 2})


def test_enter_breaks_the_line_in_a_box_that_was_tapped(keying):
    bedside, session = keying("id: dish, type: text", "id: last")
    bedside.tap("[name=dish]")
    bedside.page.keyboard.type("soup\nbread")
    bedside.until(lambda: answers_of(session) == {"dish": "soup\nbread"})


@pytest.mark.parametrize(("keys", "hours"), [("r", Missing.REFUSED), ("12", 12)])
def test_a_follow_up_that_asks_for_a_number_takes_digits_or_a_refusal(keying, keys, hours):
    follow_up = "{id: hours, if: [1], text: Hours, type: integer, min: 0, max: 24}"
    bedside, session = keying(f"id: first, options: {{1: Yes, 2: No}}, follow_up: {follow_up}", "id: last")
    bedside.page.keyboard.type(f"1{keys}\n2")
    bedside.until(lambda: answers_of(session) == {"first": 1, "hours": hours, "last": 2})


BOTHER = "id: first, options: {1: Yes, 2: No}, follow_up: {id: more, if: [1], text: More, %s}"
CHOICE, TEXT = BOTHER % "options: {1: A, 2: B}", BOTHER % "type: text"
NUMBER = BOTHER % "type: integer, min: 0, max: 24"


def key_in(bedside, keys):
    for key in keys.split():
        bedside.page.keyboard.press(key, delay=60)


def go_back(bedside):
    bedside.press("Back")
    expect(bedside.page.locator("h1")).to_be_focused()


@pytest.mark.parametrize(("item", "keys", "meant"), [(CHOICE, "2", 2), (TEXT, "Rum", "Rum")])
def test_after_a_tap_the_keys_go_to_the_follow_up(keying, item, keys, meant):
    bedside, session = keying(item)
    bedside.choose("first", 1)
    bedside.page.keyboard.type(keys)
    bedside.until(lambda: answers_of(session) == {"first": 1, "more": meant})


def test_after_a_note_the_keys_go_on_where_they_were(keying):
    bedside, session = keying(CHOICE)
    bedside.page.keyboard.type("1")
    for _ in ("open", "shut"):
        bedside.tap(".own-note summary")
    bedside.page.keyboard.type("2")
    bedside.until(lambda: answers_of(session) == {"first": 1, "more": 2})


def test_caps_lock_and_a_note_do_not_lead_the_keys_back_from_a_tap(keying):
    bedside, session = keying(TEXT)
    bedside.choose("first", 1)
    bedside.tap(".own-note summary")
    key_in(bedside, "h i Escape CapsLock R CapsLock u m")
    bedside.until(lambda: answers_of(session) == {"first": 1, "more": "Rum"})
    expect(bedside.page.locator("[name=_note]")).to_have_value("hi")


@pytest.mark.parametrize(
    ("item", "slip"),
    [
        (CHOICE, ""),
        (CHOICE, "Enter"),
        (CHOICE, "1 Backspace"),
        (TEXT, ""),
        (TEXT, "x Backspace"),
        (NUMBER, "4 Backspace"),
    ],
)
def test_backspace_takes_back_a_code_that_opened_a_follow_up(keying, item, slip):
    bedside, session = keying(item)
    key_in(bedside, f"1 {slip} Backspace 2")
    bedside.until(lambda: answers_of(session) == {"first": 2})


@pytest.mark.parametrize("stray", ["9", "q"])
def test_backspace_after_a_key_that_is_no_code_takes_back_no_answer(keying, stray):
    bedside, session = keying(CHOICE)
    key_in(bedside, f"1 {stray} Backspace 2")
    bedside.until(lambda: answers_of(session) == {"first": 1, "more": 2})


@pytest.mark.parametrize("how", ["held down", "in a tapped box"])
def test_backspace_that_overshoots_a_text_takes_back_no_answer(keying, how):
    bedside, session = keying(TEXT)
    key_in(bedside, "1 x")
    if how == "in a tapped box":
        bedside.tap("[name=more]")
    for _ in range(3):
        (bedside.page.keyboard.down if how == "held down" else bedside.page.keyboard.press)("Backspace")
    key_in(bedside, "y")
    bedside.until(lambda: answers_of(session) == {"first": 1, "more": "y"})


def test_backspace_after_a_tap_clears_only_what_was_tapped(keying):
    bedside, session = keying(CHOICE)
    key_in(bedside, "1")
    bedside.choose("more", 2)
    bedside.until(lambda: answers_of(session) == {"first": 1, "more": 2})
    key_in(bedside, "Backspace")
    bedside.until(lambda: answers_of(session) == {"first": 1})


@pytest.mark.parametrize(
    ("keys", "meant"), [("1 f o g", {"first": 1, "more": "fog"}), ("1 Backspace 2", {"first": 2})]
)
def test_a_page_that_is_keyed_in_again_replaces_its_text(keying, keys, meant):
    bedside, session = keying(TEXT, "id: last")
    bedside.page.keyboard.type("1glare\n")
    go_back(bedside)
    key_in(bedside, keys)
    bedside.until(lambda: answers_of(session) == meant)


def test_tab_from_a_number_leads_on_to_its_follow_up(keying):
    follow_up = "{id: why, if: [2], text: Why, options: {1: A, 2: B}}"
    bedside, session = keying(f"id: hours, type: integer, min: 0, max: 24, follow_up: {follow_up}")
    key_in(bedside, "2 Tab 1")
    bedside.until(lambda: answers_of(session) == {"hours": 2, "why": 1})


def test_digits_on_two_pages_are_two_codes(keying):
    options = "options: {0: A, 1: B, 10: C}"
    bedside, session = keying(f"id: first, {options}", f"id: last, {options}")
    key_in(bedside, "1")
    bedside.page.wait_for_timeout(200)
    bedside.press("Next")
    key_in(bedside, "0")
    bedside.until(lambda: answers_of(session) == {"first": 1, "last": 0})


def test_a_tap_that_was_ignored_does_not_lead_the_keys_on(keying):
    bedside, session = keying(CHOICE)
    key_in(bedside, "1 1")
    bedside.page.evaluate("addEventListener('pointerdown', () => screenChanged())")
    bedside.page.locator("[data-item=first] .option").first.click()
    bedside.page.locator("h1").focus()
    key_in(bedside, "2")
    bedside.until(lambda: answers_of(session) == {"first": 2})


def test_space_leaves_a_refusal_as_it_is(keying):
    bedside, session = keying("id: dish, type: text", "id: last")
    bedside.tap("[data-item=dish] [value=refused]")
    bedside.press("Next")
    go_back(bedside)
    key_in(bedside, "Space Enter 2")
    bedside.until(lambda: answers_of(session) == {"dish": Missing.REFUSED, "last": 2})


def test_after_a_reload_a_text_is_edited_at_its_end(keying):
    bedside, session = keying("id: dish, type: text", "id: last")
    bedside.page.keyboard.type("soups")
    bedside.until(lambda: answers_of(session) == {"dish": "soups"})
    bedside.open(session, "dish")
    key_in(bedside, "Backspace Space x")
    bedside.until(lambda: answers_of(session) == {"dish": "soup x"})


@pytest.mark.parametrize(("key", "meant"), [("Space", "soups x"), ("Backspace", "soupx")])
def test_a_text_that_is_come_back_to_is_edited_and_not_cleared(keying, key, meant):
    bedside, session = keying("id: dish, type: text", "id: last")
    bedside.page.keyboard.type("soups\n")
    go_back(bedside)
    bedside.page.keyboard.press(key)
    bedside.page.keyboard.type("x")
    bedside.until(lambda: answers_of(session) == {"dish": meant})


def test_what_is_typed_after_add_a_note_is_the_note(keying):
    bedside, session = keying("id: first", "id: last")
    bedside.choose("first", 2)
    bedside.tap(".own-note summary")
    bedside.page.keyboard.type("hard to hear\n1 more try")
    bedside.until(lambda: storage.load(session).notes == {"first": "hard to hear\n1 more try"})
    assert answers_of(session) == {"first": 2}
    bedside.tap(".own-note summary")
    expect(bedside.page.locator("[name=_note]")).to_be_hidden()
