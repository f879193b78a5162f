"""Every answer can be seen and given, on any screen and in any script."""

import pytest
from playwright.sync_api import expect

from instruments import loading
from qolsite.interviews import catalogue
from tests import study
from tests.browser.field import is_chosen, save_state_is, says
from tests.browser.fingers import TOUCH, Finger
from tests.browser.tablet import LANDSCAPE
from tests.browser.test_bedside import VOICES
from tests.instruments.forms import form
from tests.study import answers_of

pytestmark = pytest.mark.online_only

ZOOMED = {"width": 590, "height": 410}
OUT_OF_SIGHT = """() => {
  const edge = document.querySelector("footer").getBoundingClientRect().top;
  return [...document.querySelectorAll("#screen .options label")]
    .filter((row) => row.getBoundingClientRect().bottom > edge + 1).length;
}"""


@pytest.mark.parametrize("name", ["nhvqol", "rql42"])
def test_in_landscape_all_options_of_the_first_page_are_in_sight(tablet, participant, interviewer, name):
    bedside = tablet(interviewer, viewport=LANDSCAPE)
    bedside.open(study.start(participant, interviewer, name))
    assert bedside.page.evaluate(OUT_OF_SIGHT) == 0


def test_at_200_percent_zoom_the_page_says_that_more_follows_until_all_is_in_sight(
    tablet, interviewer, session
):
    bedside = tablet(interviewer, viewport=ZOOMED)
    bedside.open(session, "q2")
    more = bedside.page.get_by_role("button", name="More below")
    expect(more).to_be_in_viewport(ratio=1)
    assert bedside.accessibility_faults() == []
    for _ in range(8):
        if more.is_visible():
            bedside.tap(more)
            bedside.page.wait_for_timeout(200)
    expect(bedside.page.get_by_role("button", name="To the top")).to_be_in_viewport(ratio=1)
    assert bedside.page.evaluate(OUT_OF_SIGHT) == 0


@pytest.mark.parametrize("name", ["nhvqol", "rql42"])
@pytest.mark.parametrize("viewport", [LANDSCAPE, ZOOMED], ids=["landscape", "zoomed"])
def test_no_page_hides_an_option_without_saying_so(tablet, participant, interviewer, name, viewport):
    bedside = tablet(interviewer, viewport=viewport)
    bedside.open(study.start(participant, interviewer, name))
    page, more, silent = bedside.page, bedside.page.get_by_role("button", name="More below"), []
    while (here := page.locator("[data-page]").get_attribute("data-page")) != "_summary":
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        if page.evaluate(OUT_OF_SIGHT):
            try:
                expect(more).to_be_in_viewport(timeout=300)
            except AssertionError:
                silent.append(here)
        page.locator("#next").evaluate("button => button.click()")
        expect(page.locator("[data-page]")).not_to_have_attribute("data-page", here)
    assert silent == []


def test_a_long_option_with_no_spaces_wraps(tablet, participant, interviewer):
    label = "/".join(["Glasses", "lenses", "magnifier", "telescope", "reader"] * 2)[:75]
    instrument = form(f"id: aid, options: {{1: {label}, 2: None at all}}")
    catalogue.publish(instrument, "", by=study.OWNER)
    bedside = tablet(interviewer)
    bedside.open(study.start(participant, interviewer, instrument.id))
    too_wide = "(all) => all.filter((e) => e.scrollWidth > e.clientWidth).length"
    assert bedside.page.locator("main, #screen .option").evaluate_all(too_wide) == 0
    bedside.press("Show card")
    assert bedside.page.locator("#card ul").evaluate_all(too_wide) == 0


@pytest.fixture
def thermometer(tablet, participant, interviewer):
    session = study.start(participant, interviewer, "eq5d3l")
    bedside = tablet(interviewer, **TOUCH)
    bedside.open(session, "vas")
    return bedside, session


def test_the_thermometer_follows_the_finger_and_stores_where_it_was_lifted(thermometer):
    bedside, session = thermometer
    finger = Finger(bedside.page)
    for kind, value in [("Start", 20), ("Move", 50), ("Move", 80)]:
        finger.touch(kind, at_value(bedside, value))
        expect(bedside.page.locator("[name=vas]")).to_have_value(str(value))
    finger.touch("End")
    bedside.until(lambda: answers_of(session) == {"vas": 80})
    assert study.actions_on(session) == ["form.started", "answers.saved"]


def at_value(bedside, value):
    tube = bedside.page.locator("#screen .tube").bounding_box()
    return tube["x"] + 10, tube["y"] + tube["height"] * (1 - value / 100)


def test_the_thermometer_tells_a_double_tap_from_a_quick_correction(thermometer):
    bedside, session = thermometer
    finger, spots = Finger(bedside.page), [at_value(bedside, value) for value in (70, 71, 75)]
    finger.tap(spots[0])
    finger.tap(spots[1], after=200)
    expect(bedside.page.locator("[name=vas]")).to_have_value("70")
    finger.tap(spots[2], after=400)
    bedside.until(lambda: answers_of(session) == {"vas": 75})


def test_on_a_phone_a_swipe_over_the_thermometer_scrolls_and_a_tap_answers(thermometer):
    bedside, session = thermometer
    bedside.page.set_viewport_size({"width": 390, "height": 664})
    bedside.page.locator("#screen .tube").evaluate("tube => tube.scrollIntoView({block: 'end'})")
    finger, (x, y), main = Finger(bedside.page), at_value(bedside, 30), bedside.page.locator("main")
    scrolled = main.evaluate("main => main.scrollTop")
    for kind, up in [("Start", 0), ("Move", 20), ("Move", 40), ("Move", 60), ("Move", 60)]:
        finger.touch(kind, (x, y - up))
    finger.touch("End")
    bedside.page.wait_for_timeout(1000)
    assert main.evaluate("main => main.scrollTop") > scrolled
    expect(bedside.page.locator("[name=vas]")).to_have_value("")
    finger.tap(at_value(bedside, 40))
    bedside.until(lambda: answers_of(session) == {"vas": 40})


def test_the_thermometers_card_shows_its_scale(thermometer):
    bedside, _ = thermometer
    bedside.press("Show card")
    expect(bedside.page.locator("#card text")).to_have_text([str(n) for n in range(100, -1, -10)])
    for mark in ("first", "last"):
        expect(getattr(bedside.page.locator("#card text"), mark)).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("typed", ["７５", "٧٥"])
def test_digits_of_any_script_are_a_number(thermometer, typed):
    bedside, session = thermometer
    bedside.page.locator("[name=vas]").fill(typed)
    bedside.press("Next")
    says(bedside, "Check the answers")
    bedside.until(lambda: answers_of(session) == {"vas": 75})


def test_the_bar_does_not_say_saved_of_a_number_that_was_not_taken(thermometer):
    bedside, _ = thermometer
    bedside.page.locator("[name=vas]").fill("175")
    save_state_is(bedside, "Not saved: check the number")
    bedside.page.locator("[name=vas]").fill("")
    save_state_is(bedside, "Saved")


def apple_voice(name, uri, lang):
    return (
        f'{{name: "{name}", voiceURI: "com.apple.{uri}", lang: "{lang}", localService: true, default: true}}'
    )


@pytest.mark.parametrize(
    ("language", "locale", "best"),
    [("en", "en-US", "Samantha"), ("en", "en-AU", "Karen"), ("en-GB", "en-US", "Daniel")],
)
def test_the_voice_is_the_best_for_the_whole_tag_though_all_claim_to_be_the_default(
    tablet, participant, interviewer, language, locale, best
):
    voices = [
        apple_voice("Albert", "speech.synthesis.voice.Albert", "en-US"),
        apple_voice("Rocko", "eloquence.en-GB.Rocko", "en-GB"),
        apple_voice("Karen", "voice.compact.en-AU.Karen", "en-AU"),
        apple_voice("Daniel", "voice.compact.en-GB.Daniel", "en-GB"),
        apple_voice("Samantha", "voice.compact.en-US.Samantha", "en-US"),
    ]
    instrument = loading.load("eq5d3l").model_copy(update={"language": language})
    catalogue.publish(type(instrument).model_validate(instrument.stored()), "", by=study.OWNER)
    bedside = tablet(interviewer, locale=locale)
    bedside.page.add_init_script(VOICES.replace("VOICES", f"[{', '.join(voices)}]"))
    bedside.open(study.start(participant, interviewer, "eq5d3l"))
    bedside.press("Read aloud")
    assert {voice for voice, _ in bedside.page.evaluate("spoken")} == {best}


def test_a_browser_below_the_minimum_gets_the_posted_pages(tablet, interviewer, session):
    bedside = tablet()
    bedside.context.add_init_script("delete Array.prototype.at")
    bedside.sign_in(interviewer)
    bedside.page.goto(f"/forms/{session.pk}/interview/")
    says(bedside, "too old to work offline")
    bedside.choose("q1", 3)
    save_state_is(bedside, "Next saves this page")
    with bedside.page.expect_navigation():
        bedside.press("Next")
    assert answers_of(session) == {"q1": 3}


def test_a_reload_stays_on_the_page_at_which_the_form_opened(tablet, interviewer, session):
    bedside = tablet(interviewer)
    bedside.open(session)
    bedside.choose("q1", 3)
    bedside.until(lambda: answers_of(session) == {"q1": 3})
    bedside.page.reload()
    is_chosen(bedside, "q1", 3)
