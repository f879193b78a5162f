"""Every page that the access rules list, so that a new page cannot be left out."""

from urllib.parse import urlsplit

import pytest
from django.urls import reverse

from tests import study
from tests.access.test_every_url import RULES, records  # noqa: F401

pytestmark = pytest.mark.online_only


def test_no_page_has_an_axe_fault_or_asks_another_host(tablet, server, records, site, as_user):  # noqa: F811
    everyone = study.make_user("everyone", "coordinator statistician administrator", site)
    client, desk, hosts = as_user(everyone), tablet(), set()
    desk.context.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
    desk.context.route(lambda url: not url.startswith(server.url), lambda route: route.abort())
    desk.sign_in(everyone)
    addresses = ["/no-such-page/", f"/forms/{records.session.pk}/interview/?at=_summary"]
    for name, rule in RULES.items():
        url = reverse(name, args=rule.args(records) if rule.args else None)
        if not rule.post_only and client.get(url).get("Content-Type", "").startswith("text/html"):
            addresses.append(url)
    assert len(addresses) > 30
    faults = {}
    for url in addresses:
        desk.page.goto(url, wait_until="commit")
        # The blank wizard has no form here, and goes on to the desk.
        desk.page.wait_for_selector("h1")
        desk.page.wait_for_load_state()
        faults[url] = desk.accessibility_faults()
    assert {url: found for url, found in faults.items() if found} == {}
    assert hosts == {urlsplit(server.url).netloc}
    assert desk.errors == [], "A script failed, or the content security policy blocked something."
