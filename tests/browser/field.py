"""A tablet on bad Wi-Fi, and a look at what it keeps."""

import json

from playwright.sync_api import expect

EVERYTHING_KEPT = """async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const kept = { local: { ...localStorage }, session: { ...sessionStorage }, cached: {} };
    for (const { name } of await indexedDB.databases()) {
        const database = await done(indexedDB.open(name));
        for (const table of database.objectStoreNames) {
            kept[table] = await done(database.transaction(table).objectStore(table).getAll());
        }
        database.close();
    }
    for (const name of await caches.keys()) {
        const cache = await caches.open(name);
        for (const request of await cache.keys()) {
            kept.cached[new URL(request.url).pathname] = await (await cache.match(request)).text();
        }
    }
    return JSON.stringify(kept);
}"""


def kept_on(bedside):
    return json.loads(bedside.page.evaluate(EVERYTHING_KEPT))


def says(bedside, words):
    expect(bedside.page.get_by_text(words).filter(visible=True).first).to_be_visible()


def save_state_is(bedside, words):
    expect(bedside.page.locator("#save-state")).to_have_text(words)


def is_chosen(bedside, item, code):
    bedside.page.wait_for_selector("body[data-ready]")
    expect(bedside.page.locator(f'input[name="{item}"][value="{code}"]')).to_be_checked()


def stock_up(bedside):
    bedside.page.wait_for_selector("html[data-offline=ready]")
    bedside.until(lambda: bedside.page.evaluate("Boolean(navigator.serviceWorker.controller)"))


def start_at_desk(bedside, number, instrument="nhvqol"):
    bedside.page.get_by_label("Participant number").select_option(label=number)
    bedside.page.get_by_label("Questionnaire").select_option(instrument)
    bedside.press("Start")
    bedside.page.wait_for_selector("body[data-ready]")


def finish(bedside):
    bedside.press("All questions")
    if (reason := bedside.page.locator("#reason")).is_visible():
        reason.fill("The resident was tired")
    bedside.press("Finish")


def sign_out(bedside, *, confirm):
    """Give the warning that was shown."""
    warnings = []

    def reply(dialog):
        warnings.append(dialog.message)
        dialog.accept() if confirm else dialog.dismiss()

    bedside.page.once("dialog", reply)
    bedside.press("Sign out")
    bedside.until(lambda: warnings)
    return warnings[0]
