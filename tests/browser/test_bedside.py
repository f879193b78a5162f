"""What makes the wizard usable at a bedside, and at a desk with a pile of paper forms."""

import re

import pytest
from playwright.sync_api import expect

from instruments import Missing
from instruments.pages import interview_pages
from tests import study
from tests.browser.tablet import LANDSCAPE

pytestmark = pytest.mark.online_only

VOICES = """
window.spoken = [];
window.SpeechSynthesisUtterance = class { constructor(text) { this.text = text; } };
Object.defineProperty(window, "speechSynthesis", { value: {
  getVoices: () => VOICES, cancel() {}, speak: (said) => spoken.push([said.voice.name, said.text]),
} });
"""
REMOTE = '{name: "remote", lang: "en-US", localService: false, default: true}'
LOCAL = '{name: "local", lang: "en-GB", localService: true}'


@pytest.fixture
def bedside(tablet, interviewer):
    return tablet(interviewer)


def contrast(one, other):
    def luminance(colour):
        parts = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
        linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted([luminance(one), luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


def set_display(bedside, *labels):
    bedside.press("Display")
    for label in labels:
        bedside.tap(bedside.page.get_by_label(label, exact=True))
    bedside.press("Done")


@pytest.mark.parametrize("display", [[], ["High contrast", "Largest"]])
def test_answers_are_56_px_high_with_strong_contrast(bedside, session, display):
    bedside.open(session, "q5a")
    set_display(bedside, *display)
    bedside.choose("q5a", 3)
    rows = bedside.page.locator("#screen .option").evaluate_all("""rows => rows.map(row => {
        const style = getComputedStyle(row), plain = style.backgroundColor === "rgba(0, 0, 0, 0)";
        return {
            height: row.getBoundingClientRect().height, text: style.color, border: style.borderTopColor,
            radio: getComputedStyle(row.firstElementChild).borderTopColor,
            ground: getComputedStyle(plain ? document.body : row).backgroundColor,
        };
    })""")
    assert len(rows) == 7 + 2 + 3 + 2
    for row in rows:
        assert row["height"] >= 56
        assert contrast(row["text"], row["ground"]) >= 7
        assert min(contrast(row["border"], row["ground"]), contrast(row["radio"], row["ground"])) >= 3
    assert bedside.accessibility_faults() == []


def test_each_question_fits_the_tablet_with_its_follow_up_and_the_buttons_never_move(bedside, session):
    bedside.open(session)
    measured = bedside.page.evaluate("""() => {
        const box = (query) => document.querySelector(query).getBoundingClientRect(), found = [];
        while (!document.querySelector("#next").disabled) {
            const options = [...document.querySelectorAll("#screen .options input")];
            const closed = () => document.querySelector("#screen [data-item][hidden]");
            options.find((option) => (option.click(), !closed()));
            const fits = box("#screen [data-item]:last-of-type").bottom <= box("footer").top;
            const place = [box("#back").y, box("#next").x].join();
            found.push([fits && !document.querySelector("main").scrollTop, place]);
            document.querySelector("#next").click();
        }
        return found;
    }""")
    assert [fits for fits, _ in measured] == [True] * len(interview_pages(session.instrument))
    assert len({place for _, place in measured}) == 1


def test_in_landscape_the_follow_up_opens_beside_the_question(tablet, interviewer, session):
    bedside = tablet(interviewer, viewport=LANDSCAPE)
    bedside.open(session, "q5a")
    bedside.choose("q5a", 3)
    expect(bedside.page.locator("[data-item=q5b]")).to_be_in_viewport(ratio=0.99)
    question, follow_up = (bedside.page.locator(f"[data-item={i}]").bounding_box() for i in ("q5a", "q5b"))
    assert follow_up["x"] >= question["x"] + question["width"]


def test_at_200_percent_zoom_nothing_needs_scrolling_sideways(tablet, interviewer, session):
    bedside = tablet(interviewer, viewport={"width": 410, "height": 590})
    for at in ("q5a", "_summary"):
        bedside.open(session, at)
        assert bedside.page.locator("html, main").evaluate_all("all => all.every(e => e.scrollWidth <= 410)")
        expect(bedside.page.locator("#next")).to_be_in_viewport(ratio=1)


def test_a_paper_form_is_typed_with_digits_and_enter(bedside, session):
    bedside.open(session)
    # Enter after each code, or after a page's last; a slip mended with Backspace; a refusal.
    for keys in ["1 0 Enter", "r Enter", "2 Enter 1 Enter", "3 2 Enter", "4 Backspace 1 Enter", "9 u"]:
        for key in keys.split():
            bedside.page.keyboard.press(key)
    expect(bedside.page.locator("#save-state")).to_have_text("Saved")
    typed = {"q1": 10, "q2": Missing.REFUSED, "q3a": 2, "q3b": 1, "q4a": 3, "q4b": 2, "q5a": 1}
    assert study.answers_of(session) == typed | {"q6a": Missing.UNABLE}


def test_moving_on_after_a_tap_is_off_until_chosen_and_waits_for_the_follow_up(bedside, session):
    page = bedside.page
    page.clock.install()
    bedside.open(session, "q2")
    bedside.choose("q2", 1)
    page.clock.run_for(2000)
    expect(page.locator("#position")).to_have_text("2 of 57")
    set_display(bedside, "Move on after each tap")
    for item, code, then in [("q2", 2, "3 of 57"), ("q3a", 3, "3 of 57"), ("q3b", 1, "4 of 57")]:
        bedside.choose(item, code)
        page.clock.run_for(2000)
        expect(page.locator("#position")).to_have_text(then)


def test_display_settings_are_remembered_on_the_tablet(bedside, session):
    sizes = []
    for size in ("Normal", "Large", "Largest"):
        bedside.open(session)
        set_display(bedside, size, *([] if sizes else ["High contrast"]))
        bedside.open(session)
        sizes.append(bedside.page.locator("h1").evaluate("e => parseFloat(getComputedStyle(e).fontSize)"))
    assert sizes[0] < sizes[1] < sizes[2]
    expect(bedside.page.locator("body")).to_have_css("background-color", "rgb(0, 0, 0)")


def test_the_show_card_has_the_options_being_asked_in_very_large_print(bedside, session):
    bedside.open(session, "q5a")
    card = bedside.page.locator("#card ul")
    bedside.press("Show card")
    expect(card.locator("li")).to_have_count(7)
    assert card.evaluate("e => parseFloat(e.style.fontSize) >= 44 && e.scrollHeight <= e.clientHeight")
    assert bedside.accessibility_faults() == []
    bedside.press("Close the card")
    bedside.choose("q5a", 2)
    bedside.press("Show card")
    expect(card.locator("li")).to_have_text(["0Not at all", "1A little", "2A lot"])


def test_reading_aloud_uses_only_a_voice_on_the_device(bedside, session):
    page = bedside.page
    page.add_init_script(
        VOICES.replace("VOICES", f"location.search.includes('q4a') ? [{REMOTE}] : [{REMOTE}, {LOCAL}]")
    )
    bedside.open(session, "q4a")
    expect(page.get_by_role("button", name="Read aloud")).to_be_hidden()
    bedside.open(session, "q3a")
    bedside.press("Read aloud")
    assert page.evaluate("spoken")[:3] == [
        ["local", "How much of the time do you worry about your eyesight?"],
        ["local", "Would you say:"],
        ["local", "None of the time"],
    ]


def test_a_resident_fills_in_a_form_and_gives_the_tablet_back(bedside, participant, interviewer):
    session, page = study.start(participant, interviewer, "eq5d3l"), bedside.page
    bedside.open(session)
    bedside.press("Hand to the resident")
    page.wait_for_selector("body.by-resident[data-ready]")
    for elsewhere in ("/participants/", "/offline/"):
        page.goto(elsewhere)
        page.wait_for_selector("body.by-resident[data-ready]")
    tapped = dict.fromkeys(session.instrument.items, 2)
    for item in tapped:
        page.locator("[name=vas]").fill("2") if item == "vas" else bedside.choose(item, 2)
        bedside.press("Next")
    bedside.press("Finish")
    expect(page.get_by_text("give the tablet back")).to_be_visible()
    assert bedside.accessibility_faults() == []
    bedside.follow("Staff: sign in")
    bedside.sign_in(interviewer)
    expect(page.get_by_role("heading", name=participant.name)).to_be_visible()
    session.refresh_from_db()
    assert (session.mode, session.status, study.answers_of(session)) == ("self", "completed", tapped)


def test_a_practice_run_turns_pages_and_scores_without_a_form(bedside):
    bedside.page.goto("/instruments/nhvqol/practice/")
    bedside.choose("q1", 7)
    bedside.press("Next")
    bedside.choose("q2", 3)
    bedside.press("All questions")
    bedside.press("Finish")
    expect(bedside.page.get_by_role("row", name="General vision")).to_contain_text("65.0")
