"""A clumsy interviewer on a bad tablet. QOLSITE_CLUMSY_SEEDS=200 runs more than the usual few.

A seed fixes the screen, the taps and the mishaps, but not which request meets which fate.
"""

import json
import os
from itertools import product
from random import Random

import pytest
from playwright.sync_api import expect

from instruments import Missing
from instruments.logic import Sheet
from instruments.pages import page_of
from qolsite.audit.models import AuditEvent
from qolsite.interviews import storage
from qolsite.interviews.models import Conflict
from qolsite.interviews.wizard import navigation
from tests import study
from tests.browser.field import stock_up
from tests.browser.fingers import BREAKABLE_STORAGE, TOUCH, Finger, break_storage, option
from tests.browser.flaky_proxy import Fate

SEEDS = range(int(os.environ.get("QOLSITE_CLUMSY_SEEDS", "6")))
STEPS = 16
SCREENS = list(product([(820, 1180), (390, 844)], ["normal", "large", "largest"]))
SUMMARY = navigation.SUMMARY
FATES = [Fate.PASS] * 4 + [Fate.DROP_REPLY] * 2 + [Fate.DROP_REQUEST]
# A headless browser shows all its tabs at once.
SET_HIDDEN = """(hidden) => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""
SHOWS = """([page, chosen, note]) => {
  const checked = [...document.querySelectorAll("#screen :checked")].map((it) => `${it.name}=${it.value}`);
  const isNoted = (document.querySelector("#screen [name=_note]")?.value ?? "") === note;
  const isThere = document.querySelector("#screen [data-page]")?.dataset.page === page;
  return isThere && isNoted && checked.join() === chosen;
}"""


class Tab:
    def __init__(self, page, at):
        self.page, self.finger, self.at = page, Finger(page), at


class Clumsy:
    """What each tap should do is worked out from the definition, and never read from the screen."""

    def __init__(self, bedside, wifi, session, random, *, moves_on, works_offline):
        self.bedside, self.wifi, self.session, self.random = bedside, wifi, session, random
        self.moves_on, self.works_offline = moves_on, works_offline
        self.sheet, self.notes, self.entries, self.story = Sheet(session.instrument, {}), {}, [], []
        self.tab, self.other = None, None

    @property
    def page(self):
        return self.tab.page

    @property
    def questions(self):
        page = page_of(self.sheet.instrument, self.tab.at)
        return [item for item in page.items if self.sheet.shows(item.id)] if page else []

    def open(self, page, at):
        self.tab = Tab(page, at)
        self.bedside.page = page
        self.bedside.open(self.session, at)

    def look(self):
        """The screen shows the page, the answers and the note that were meant."""
        answers = [(item.id, self.sheet.answers.get(item.id)) for item in self.questions]
        chosen = ",".join(f"{name}={getattr(a, 'value', a)}" for name, a in answers if a is not None)
        meant = [self.tab.at, chosen, self.notes.get(self.tab.at, "")]
        self.page.wait_for_function(SHOWS, arg=meant, timeout=15_000, polling=20)

    def tap(self, selector):
        """Mostly twice, and not quite on the same spot."""
        finger, gap = self.tab.finger, self.random.choice([None, *[self.random.randint(50, 600)] * 2])
        slip = [self.random.uniform(-8, 8) for _ in "xy"]
        self.story.append((selector, gap))
        while True:
            spot = finger.aim(selector)
            pause = self.page.locator(selector).evaluate("(it, spot) => pauseBefore(it, spot)", spot)
            if pause <= 0:
                break
            self.page.wait_for_timeout(pause)
        finger.tap(spot)
        if gap:
            finger.tap([a + b for a, b in zip(spot, slip, strict=True)], after=gap)

    def turn(self, go):
        here = page_of(self.sheet.instrument, self.tab.at)
        self.tab.at = navigation.turn(self.sheet, here, go)

    def answer(self):
        if not self.questions:
            return self.jump()
        item = self.random.choice([self.questions[-1], *self.questions])
        old = self.sheet.answers.get(item.id)
        new = self.random.choice([o.code for o in item.options] + [Missing.REFUSED, Missing.UNABLE, None])
        clear = f"[data-item={item.id}] [name=_clear]"
        self.tap(clear if new is None else option(item.id, getattr(new, "value", new)))
        if new != old:
            self.entries.append((item.id, storage.to_json(new)))
            self.entries += [(name, None) for name in self.sheet.set(item.id, new)]
        if self.moves_on and new is not None and all(q.id in self.sheet.answers for q in self.questions):
            self.turn("next")

    def next(self):
        if self.tab.at != SUMMARY:
            self.tap("#next")
            self.turn("next")

    def back(self):
        if self.tab.at != next(iter(self.sheet.instrument.items)):
            self.tap("#back")
            self.turn("back")

    def summary(self):
        if self.tab.at != SUMMARY:
            self.tap("footer [value=summary]")
            self.tab.at = SUMMARY
            self.look()

    def jump(self):
        self.summary()
        self.tab.at = self.random.choice([i.id for i in self.sheet.asked() if not i.parent][:12])
        self.tap(f"[data-row={self.tab.at}] .number")

    def note(self):
        if self.questions:
            if not self.page.locator(".own-note[open]").count():
                self.tap(".own-note summary")
            text = self.notes[self.tab.at] = f"Note {len(self.story)}"
            self.page.locator("[name=_note]").fill(text)

    def arrive(self, go):
        self.page.wait_for_url(f"**at={self.tab.at}")
        go()
        self.page.wait_for_selector("body[data-ready]")

    def reload(self):
        self.arrive(lambda: self.page.reload(wait_until="commit"))

    def leave_and_come_back(self):
        def go():
            self.page.goto("/offline/")
            self.page.go_back(wait_until="commit")

        self.arrive(go)

    def rotate(self):
        size = self.page.viewport_size
        self.page.set_viewport_size({"width": size["height"], "height": size["width"]})

    def switch_tab(self):
        self.page.evaluate(SET_HIDDEN, True)
        self.tab, self.other = self.other, self.tab
        if self.tab:
            self.bedside.page = self.page
            self.page.evaluate(SET_HIDDEN, False)
        else:
            self.open(self.bedside.context.new_page(), self.other.at)

    def break_storage(self):
        break_storage(
            self.page,
            self.random.choice(["throws", "throws", "hangs"]),
            self.random.choice([0.3, 1, 1, 3, 8]),
        )

    def lose_network(self):
        self.wifi.down = self.works_offline and not self.wifi.down

    def interview(self):
        mishaps = [self.reload, self.leave_and_come_back, self.rotate, self.switch_tab, self.break_storage]
        mishaps += [self.lose_network, self.switch_tab, self.break_storage]
        work = [self.answer] * 6 + [self.next, self.next, self.back, self.jump, self.note]
        for _ in range(STEPS):
            step = self.random.choice(mishaps if self.random.random() < 0.35 else work)
            self.story.append(step.__name__)
            step()
            self.look()
        self.summary()
        self.page.locator("#reason").fill("The resident was tired")
        self.tap("#finish")
        expect(self.page.locator("body.wizard")).to_have_count(0, timeout=30_000)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_server_holds_exactly_the_answers_that_were_meant(tablet, wifi, session, interviewer, seed):
    random, fates = Random(seed), Random(seed)
    screen, size = SCREENS[seed % len(SCREENS)]
    width, height = random.sample(screen, 2)
    moves_on, works_offline = random.random() < 0.3, random.random() < 0.4
    workers = "allow" if works_offline else "block"
    bedside = tablet(
        url=wifi.url, viewport={"width": width, "height": height}, service_workers=workers, **TOUCH
    )
    bedside.context.add_init_script(BREAKABLE_STORAGE)
    bedside.sign_in(interviewer)
    display = json.dumps({"size": size, "advance": "on" if moves_on else "off"})
    bedside.page.evaluate("(it) => localStorage.setItem('qolsite.display', it)", display)
    clumsy = Clumsy(bedside, wifi, session, random, moves_on=moves_on, works_offline=works_offline)
    clumsy.open(bedside.page, random.choice(["q1", "q3a", "q5a", "q6a"]))
    if works_offline:
        stock_up(bedside)
    wifi.policy = lambda request: fates.choice(FATES) if request.is_sync else Fate.PASS

    try:
        clumsy.interview()
    finally:
        print(*clumsy.story, sep="\n")
    wifi.down = False
    wifi.treat_syncs(Fate.PASS)
    bedside.until(lambda: "form.completed" in study.actions_on(session))

    content = storage.load(session)
    assert (content.sheet.answers, content.notes) == (clumsy.sheet.answers, clumsy.notes)
    saves = AuditEvent.objects.filter(session_id=session.pk, action="answers.saved").order_by("id")
    stored = [(e["field"], e["new"]) for save in saves for e in save.changes if not e.get("note")]
    assert stored == clumsy.entries
    assert not Conflict.objects.exists()
