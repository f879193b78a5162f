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


@pytest.mark.parametrize("item", [CHOICE, TEXT])
def test_backspace_takes_back_a_code_that_opened_a_follow_up(keying, item):
    bedside, session = keying(item)
    for key in ("1", "Backspace", "2"):
        bedside.page.keyboard.press(key, delay=100)
    bedside.until(lambda: answers_of(session) == {"first": 2})


@pytest.mark.parametrize(("key", "meant"), [("Space", "soups x"), ("Backspace", "soupx")])
def test_a_text_that_is_come_back_to_is_edited_and_not_cleared(keying, key, meant):
    bedside, session = keying("id: dish, type: text", "id: last")
    bedside.page.keyboard.type("soups\n")
    bedside.press("Back")
    expect(bedside.page.locator("h1")).to_be_focused()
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
