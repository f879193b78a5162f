"""What a person does with a tablet."""

from axe_playwright_python.base import AXE_SCRIPT

from tests.study import PASSWORD

PORTRAIT = {"width": 820, "height": 1180}
LANDSCAPE = {"width": 1180, "height": 820}
# The wizard takes a second tap on one spot as half of a double tap, and expects a person to need a moment
# after the screen has changed by itself. A test's finger is quicker than any that means what it does.
DELIBERATE = """{
  let last = null, changedAt = -Infinity, tell;
  try {
    const carried = JSON.parse(sessionStorage.getItem("qolsite.tap"));
    if (carried) last = { ...carried, at: carried.at - Date.now() + performance.now() };
  } catch {}
  addEventListener("click", ({ x, y, target, detail }) => {
    if (detail) last = { x, y, at: performance.now(), control: target.closest("a, button, summary, label") };
  }, true);
  Object.defineProperty(window, "screenChanged", {
    set: (given) => (tell = given),
    get: () => (band) => ((changedAt = performance.now()), tell(band)),
  });
  window.pauseBefore = (target, spot) => {
    if (!spot) target.scrollIntoView({ block: "nearest" });
    const { x, y, width, height } = target.getBoundingClientRect();
    const [across, down] = spot ?? [x + width / 2, y + height / 2];
    const reach = last?.control?.matches("label") ? 35 : 85;
    const isNear = last && Math.hypot(across - last.x, down - last.y) < reach;
    const isGuarded = last?.guarded || document.body.matches(".wizard");
    const again = (isGuarded && isNear) || last?.control?.contains(target);
    return Math.max(changedAt + 650, again ? last.at + 750 : 0) - performance.now();
  };
}"""
# For `evaluate_all`, which is one call to the browser where `evaluate` is three.
PAUSE = "([target]) => (target ? (window.pauseBefore?.(target) ?? 0) : null)"
# The whole report is large, and slow to hand over.
AXE_FAULTS = """async () => {
  const rules = { "color-contrast-enhanced": { enabled: true } };
  const { violations } = await axe.run({ resultTypes: ["violations"], rules });
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => [id, html.slice(0, 150)]));
}"""


class Tablet:
    def __init__(self, context):
        self.context = context
        context.add_init_script(DELIBERATE)
        self.errors = []
        context.on("weberror", lambda failure: self.errors.append(str(failure.error)))
        context.on(
            "console", lambda said: "Content Security Policy" in said.text and self.errors.append(said.text)
        )
        self.page = context.new_page()

    def sign_in(self, user, password=PASSWORD):
        if "/accounts/login/" not in self.page.url:
            self.page.goto("/accounts/login/")
        self.page.get_by_label("Username").fill(str(getattr(user, "username", user)))
        self.page.get_by_label("Password").fill(password)
        with self.page.expect_navigation():
            self.press("Sign in")

    def tap(self, target):
        """A tap that is meant, on a locator or a selector."""
        target = self.page.locator(target) if isinstance(target, str) else target
        pause = None
        while pause is None:
            target.wait_for()
            pause = target.evaluate_all(PAUSE)
        if pause > 0:
            self.page.wait_for_timeout(min(pause, 750))
        target.click()

    def press(self, name):
        self.tap(self.page.get_by_role("button", name=name, exact=True))

    def follow(self, name):
        self.tap(self.page.get_by_role("link", name=name).first)

    def open(self, session, at=""):
        self.page.goto(f"/forms/{session.pk}/interview/?at={at}")
        self.page.wait_for_selector("body[data-ready]")

    def choose(self, item, code):
        self.tap(f'input[name="{item}"][value="{code}"]')

    def until(self, holds):
        """Wait for something that happens outside the page."""
        for _ in range(600):
            if holds():
                return
            self.page.wait_for_timeout(50)
        raise AssertionError("It never happened.")

    def approve(self):
        self.follow("Approve")
        self.page.get_by_label("Password").fill(PASSWORD)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def accessibility_faults(self):
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE_SCRIPT)
        return self.page.evaluate(AXE_FAULTS)
