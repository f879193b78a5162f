"""From the finger lifting off Next to the next question painted, beside SurveyJS and a bare HTML page."""

from itertools import pairwise
from random import Random
from statistics import quantiles

from playwright.sync_api import expect

from instruments.logic import Sheet
from instruments.pages import interview_pages
from tests.benchmarks.frame import Figure, say
from tests.benchmarks.frame.bedside import bedside
from tests.benchmarks.frame.peers import plain, serving_peers

SLOWED = 4
LIMIT = 1.25
# How each one marks the question that it shows.
QUESTION = {
    "qolsite": '#screen [data-item="{}"]',
    "surveyjs": '[data-name="{}"]',
    "bare": "#{}:not([hidden])",
}
# A message posted from a frame's callback arrives once that frame's style, layout and paint are done.
STOPWATCH = """(question) => {
  if (document.querySelector(question)) throw new Error("The next question is there already.");
  window.turned = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("The page did not turn.")), 10000);
    // The event carries the time at which the finger lifted, however late the page gets it.
    addEventListener("click", ({ timeStamp }) => {
      const channel = new MessageChannel();
      channel.port1.onmessage = () => resolve(performance.now() - timeStamp);
      const look = () => {
        if (document.querySelector(question)) channel.port2.postMessage(0);
        else requestAnimationFrame(look);
      };
      requestAnimationFrame(look);
    }, { capture: true, once: true });
  });
}"""


def centre(locator):
    box = locator.evaluate("e => (e.scrollIntoView({block: 'nearest'}), e.getBoundingClientRect().toJSON())")
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def turn(page, tools, question, item, code, following, pause):
    """Tap an answer, then Next. Returns the milliseconds from the finger lifting to the next item painted."""
    option = f'{question.format(item.id)} input[value="{code}"]'
    page.touchscreen.tap(*centre(page.locator(f'{question.format(item.id)} label:has([value="{code}"])')))
    page.wait_for_selector(f"{option}:checked", state="attached")
    button = centre(page.locator('button:text-is("Next"), input[value=Next]').first)
    page.evaluate(STOPWATCH, question.format(following.id))
    # Slowing a page keeps a core busy, so only the one being timed is slowed.
    tools.send("Emulation.setCPUThrottlingRate", {"rate": SLOWED})
    page.wait_for_timeout(pause)
    page.touchscreen.tap(*button)
    elapsed = page.evaluate("window.turned")
    tools.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    shown = page.locator(question.format(following.id))
    expect(shown).to_be_in_viewport()
    expect(shown).to_contain_text(plain(following.text))
    return elapsed


def answered(instrument, pages, chance):
    """The first item of each page that is asked, with a code for it."""
    sheet = Sheet(instrument, {})
    for item in (page.items[0] for page in pages):
        if sheet.shows(item.id):
            code = chance.choice(item.options).code
            sheet.set(item.id, code)
            yield item, code


def run():
    chance, times = Random(1), {name: [] for name in QUESTION}
    with bedside() as (tablet, interviewer, session):
        pages = interview_pages(session.instrument)
        with serving_peers(pages) as peers:
            tablets = {name: tablet(has_touch=True) for name in QUESTION}
            tablets["qolsite"].sign_in(interviewer)
            tablets["qolsite"].open(session)
            for name, opened in tablets.items():
                if name != "qolsite":
                    opened.page.goto(f"{peers}/{name}.html")
            tools = {name: opened.context.new_cdp_session(opened.page) for name, opened in tablets.items()}
            for (item, code), (following, _) in pairwise(answered(session.instrument, pages, chance)):
                for name in chance.sample(list(QUESTION), len(QUESTION)):
                    # The pause varies, so that taps do not keep step with the display's frames.
                    pause = chance.uniform(150, 200)
                    times[name].append(
                        turn(tablets[name].page, tools[name], QUESTION[name], item, code, following, pause)
                    )
    medians = {}
    for name, taken in times.items():
        low, medians[name], high = quantiles(taken)
        say(f"  {name}: median {medians[name]:.1f} ms, quartiles {low:.1f} to {high:.1f}, {len(taken)} turns")
    yield Figure("page_turn", medians["qolsite"] / medians["bare"], LIMIT)
