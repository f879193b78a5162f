"""A round on which the Wi-Fi fails, in Chromium with the release's own scripts."""

import json
from contextlib import ExitStack, closing, contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.browser.field import finish, save_state_is, stock_up
from tests.browser.flaky_proxy import Fate, FlakyProxy
from tests.browser.tablet import PORTRAIT, Tablet
from tests.servers import CHROMIUM_FLAGS, Server, find_chromium

DUMP = """async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const databases = [];
    for (const { name, version } of await indexedDB.databases()) {
        const database = await done(indexedDB.open(name)), stores = [];
        for (const name of database.objectStoreNames) {
            const store = database.transaction(name).objectStore(name), { keyPath, autoIncrement } = store;
            const describe = (name) => ({ name, keyPath: store.index(name).keyPath });
            const indexes = [...store.indexNames].map(describe);
            stores.push({ name, keyPath, autoIncrement, indexes, rows: await done(store.getAll()) });
        }
        database.close();
        databases.push({ name, version, stores });
    }
    return { localStorage: { ...localStorage }, indexedDB: databases };
}"""

TAPPED = [
    {"participant": "002", "instrument": "eq5d3l", "visit": None, "answers": {"mo": 2, "sc": 1}},
    {
        "participant": "004",
        "instrument": "nhvqol",
        "status": "in_progress",
        "answers": {"q1": 8, "q2": {"missing": "refused"}, "q3a": 3, "q3b": 2, "q4a": 1},
    },
    {
        "participant": "003",
        "instrument": "diary",
        "visit": "Baseline",
        "status": "completed",
        "answers": {"nap": 3, "helps": 2, "doze": 1, "hours": 6.5},
        "notes": {"nap": "Tired 👵"},
        "scores": {"alert": (0 + 100) / 2},
    },
]


def check_arrival(forms):
    """The release's result is what later code is held to, so it must be what was tapped."""
    for tapped in TAPPED:
        assert sum(form | tapped == form for form in forms) == 1, tapped


class Round:
    def __init__(self, bedside, wifi):
        self.bedside, self.page, self.wifi = bedside, bedside.page, wifi

    def start_at_desk(self, number, instrument, visit):
        self.page.goto("/offline/")
        self.page.get_by_label("Participant number").select_option(label=number)
        self.page.get_by_label("Questionnaire").select_option(instrument)
        self.page.get_by_label("Visit", exact=True).select_option(label=visit)
        self.bedside.press("Start")
        self.page.wait_for_selector("body[data-ready]")

    def answer_page(self, **answers):
        for item, code in answers.items():
            self.bedside.choose(item, code)
        self.bedside.press("Next")

    def work(self, study):
        bedside, page, wifi = self.bedside, self.page, self.wifi
        bedside.sign_in(study.interviewer)
        stock_up(bedside)

        # The server takes the start of a form and its first answer, and the tablet never hears.
        wifi.treat_syncs(Fate.DROP_REPLY)
        self.start_at_desk("002", "eq5d3l", "Outside the schedule")
        self.answer_page(mo=2)
        bedside.until(lambda: any(b'"mo"' in request.body for request, _ in wifi.log))
        wifi.treat_syncs(Fate.DROP_REQUEST)
        self.answer_page(sc=1)
        save_state_is(bedside, "2 answers kept on this tablet")

        # A form that the server knows: an answer is changed, one is refused, one is taken back.
        bedside.open(study.open_form, "q1")
        wifi.down = True
        self.answer_page(q1=8)
        self.answer_page(q2="refused")
        self.answer_page(q3a=3, q3b=2)
        bedside.choose("q4a", 2)
        bedside.choose("q4b", 1)
        bedside.choose("q4a", 1)
        expect(page.locator("#save-state")).to_contain_text("kept on this tablet")

        # A whole form with no network.
        self.start_at_desk("003", "diary", "Baseline")
        page.locator(".own-note summary").click()
        page.locator("[name=_note]").press_sequentially("Tired 👵")
        self.answer_page(nap=3, helps=2)
        self.answer_page(doze=1)
        page.locator("[name=hours]").press_sequentially("6.5")
        bedside.press("Next")
        finish(bedside)
        page.wait_for_url("**/offline/")
        expect(page.get_by_role("row", name="003")).to_contain_text("Finished")

    def storage(self):
        return self.page.evaluate(DUMP)

    def reconnect(self):
        """The bodies that the tablet posts once the Wi-Fi is back, as they were sent."""
        wifi = self.wifi
        wifi.log.clear()
        wifi.treat_syncs(Fate.PASS)
        wifi.down = False
        self.page.goto("/")

        def waiting():
            [database] = self.storage()["indexedDB"]
            return next(store["rows"] for store in database["stores"] if store["name"] == "changes")

        self.bedside.until(lambda: not waiting())
        sent = [request.body.decode() for request, fate in wifi.log if request.is_sync and fate is Fate.PASS]
        return [body for body in sent if json.loads(body)["changes"]]


@contextmanager
def offline(study):
    with ExitStack() as stack:
        server = Server(DJANGO_SETTINGS_MODULE="qolsite.settings").start()
        stack.callback(server.kill)
        wifi, playwright = stack.enter_context(FlakyProxy(server)), stack.enter_context(sync_playwright())
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=CHROMIUM_FLAGS)
        stack.enter_context(closing(browser))
        expect.set_options(timeout=30_000)
        tablet = Round(Tablet(browser.new_context(base_url=wifi.url, viewport=PORTRAIT)), wifi)
        tablet.work(study)
        yield tablet
        assert tablet.bedside.errors == []
