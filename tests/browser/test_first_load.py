from urllib.parse import urlsplit

from django.urls import reverse
from playwright.sync_api import expect

from instruments.pages import interview_pages
from tests import study
from tests.access.test_every_url import RULES, records  # noqa: F401
from tests.benchmarks.first_load import LIMIT, first_load


def test_the_whole_nhvqol_arrives_in_at_most_100_kb(tablet, interviewer, session):
    bedside, received = first_load(tablet, interviewer, session)
    assert any(url.endswith("bootstrap.min.css") and size > 10_000 for url, size in received)
    assert sum(size for _, size in received) <= LIMIT == 100_000
    bedside.context.set_offline(True)
    last = interview_pages(session.instrument)[-1].id
    bedside.press("All questions")
    bedside.page.locator(f"[data-row={last}] > *").click()
    expect(bedside.page.locator(f"[data-item={last}]")).to_be_visible()


def test_no_page_asks_another_host_for_anything(tablet, server, records, site, as_user):  # noqa: F811
    everyone = study.make_user("everyone", "coordinator statistician administrator", site)
    desk, client, hosts = tablet(), as_user(everyone), set()
    desk.context.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
    desk.context.route(lambda url: not url.startswith(server.url), lambda route: route.abort())
    # A request that the security policy stops is never made, but the page did ask.
    refused = []
    desk.context.on("console", lambda line: "Content Security Policy" in line.text and refused.append(line))
    desk.sign_in(everyone)
    readable = {name: rule for name, rule in RULES.items() if not rule.post_only}
    urls = [reverse(name, args=rule.args and rule.args(records)) for name, rule in readable.items()]
    pages = [url for url in urls if client.get(url).get("Content-Type", "").startswith("text/html")]
    assert len(pages) > 30
    for url in pages:
        desk.page.goto(url, wait_until="commit")
        desk.page.wait_for_selector("h1")
        desk.page.wait_for_load_state()
    assert hosts == {urlsplit(server.url).netloc}
    assert refused == []
