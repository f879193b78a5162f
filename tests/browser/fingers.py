"""A finger on the glass, which lands on whatever is at its spot by then, and a storage that can be broken."""

import time
from contextlib import suppress

from playwright.sync_api import TimeoutError as NoReply

TOUCH = {"has_touch": True}
PRESS = 0.03
AIM = """(target) => {
  const spot = () => {
    const { x, y, width, height } = target.getBoundingClientRect();
    return [x + Math.min(width / 2, 60), y + height / 2];
  };
  const hits = (slip) => target.contains(document.elementFromPoint(spot()[0] + slip, spot()[1] + slip));
  const isFree = () => hits(-9) && hits(9);
  for (const block of ["center", "start", "end"]) if (!isFree()) target.scrollIntoView({ block });
  return isFree() ? spot() : null;
}"""
# A cookie, so that the trouble is the same in every tab and outlasts a reload.
BREAKABLE_STORAGE = """{
  const trouble = () => {
    const [, kind, until] = /trouble=(\\w+)-(\\d+)/.exec(document.cookie) ?? [];
    return Date.now() < until ? kind : null;
  };
  for (const [owner, name] of [[IDBFactory.prototype, "open"], [IDBDatabase.prototype, "transaction"]]) {
    const real = owner[name];
    owner[name] = function (...args) {
      if (trouble() === "throws") throw new DOMException("Connection to the database lost", "UnknownError");
      if (trouble() !== "hangs") return real.apply(this, args);
      const silent = { getAll: () => ({}), get: () => ({}), add() {}, index: () => silent };
      return { abort() {}, objectStore: () => silent, objectStoreNames: ["changes", "forms", "kits"] };
    };
  }
}"""


def break_storage(page, kind, seconds):
    """IndexedDB `throws` or `hangs` for so long, on a tablet that has BREAKABLE_STORAGE."""
    page.evaluate(f"document.cookie = `trouble={kind}-${{Date.now() + {round(seconds * 1000)}}}; path=/`")


class Finger:
    """Each touch carries the time at which it was made, however late a busy machine hands it on."""

    def __init__(self, page):
        self.page, self.tools, self.lifted = page, page.context.new_cdp_session(page), 0

    def aim(self, selector):
        """Where a person would tap that control, once they have scrolled to it."""
        target = self.page.locator(selector)
        target.wait_for()
        for _ in range(100):
            if spot := target.evaluate(AIM):
                return spot
            self.page.wait_for_timeout(100)
        raise AssertionError(f"No finger can reach {selector}.")

    def touch(self, kind, spot=None, at=None):
        points = [{"x": spot[0], "y": spot[1]}] if spot else []
        event = {"type": f"touch{kind}", "touchPoints": points, "timestamp": at or time.time()}
        # Chromium may never acknowledge a touch whose page is replaced under it.
        with suppress(NoReply):
            self.tools.send("Input.dispatchTouchEvent", event, timeout=10_000)

    def tap(self, spot, after=None):
        """Tap now, or so many milliseconds after the last tap."""
        at = time.time() if after is None else self.lifted + after / 1000
        self.page.wait_for_timeout(max(0, at - time.time()) * 1000)
        self.touch("Start", spot, at - PRESS)
        self.touch("End", at=at)
        self.lifted = at

    def tap_twice(self, selector, gap):
        spot = self.aim(selector)
        self.tap(spot)
        self.tap(spot, after=gap)


def option(item, code):
    return f'[data-item={item}] label:has([value="{code}"])'
