"""Remakes the pictures in docs/images from a fresh demo. Run it with scripts/screenshots."""

import base64
import os
import subprocess
import sys
import tempfile

from playwright.sync_api import sync_playwright

from tests.reference import ROOT

IMAGES = ROOT / "docs" / "images"


def take(tablet):
    tablet.page.wait_for_load_state()
    tablet.page.wait_for_timeout(600)
    return tablet.page.screenshot()


def side_by_side(browser, name, *pictures):
    page = browser.new_page(
        viewport={"width": 430 * len(pictures) + 20, "height": 632}, device_scale_factor=1.25
    )
    style = "width:410px;margin:20px 0 0 18px;border:1px solid #66737d;border-radius:10px"
    tags = (
        f'<img style="{style}" src="data:image/png;base64,{base64.b64encode(p).decode()}">' for p in pictures
    )
    page.set_content(f'<body style="margin:0;white-space:nowrap">{"".join(tags)}')
    page.screenshot(path=IMAGES / f"{name}.png")


def tour(browser, signed_in):
    bedside = signed_in("interviewer")
    side_by_side(browser, "home", take(bedside))
    bedside.page.locator("tr, li", has_text="NHVQoL").get_by_role("link", name="Resume").first.click()
    bedside.press("All questions")
    bedside.tap("[data-row=q5a] a")
    bedside.choose("q5a", 3)
    bedside.choose("q5b", 1)
    question = take(bedside)
    bedside.tap("[name=_clear][value=q5a]")
    bedside.press("Show card")
    side_by_side(browser, "question", question, take(bedside))
    bedside.page.goto("/participants/2/?instrument=nhvqol")
    dashboard = take(bedside)
    side_by_side(browser, "overview", question, dashboard)

    desk = signed_in("coordinator")
    desk.follow("Review")
    queue = take(desk)
    desk.follow("Queries")
    desk.follow("Read the reply")
    desk.page.locator(".caption a").click()
    desk.page.goto(desk.page.url.partition("#")[0])
    side_by_side(browser, "review", queue, take(desk))
    desk.follow("Study")
    side_by_side(browser, "dashboards", take(desk), dashboard)


def main():
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.browser.tablet import PORTRAIT, Tablet
    from tests.servers import CHROMIUM_FLAGS, find_chromium, free_port, wait_until_serving
    from tests.study import PASSWORD

    port = free_port()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        own = {"DJANGO_SETTINGS_MODULE": "qolsite.settings", "QOLSITE_DATA_DIR": folder, "DATABASE_URL": ""}
        command = [sys.executable, "-m", "qolsite", "serve", "--demo", "--port", str(port)]
        server = subprocess.Popen(command, env=os.environ | own | {"QOLSITE_DEMO_PASSWORD": PASSWORD})
        try:
            wait_until_serving(server, port)
            browser = playwright.chromium.launch(
                executable_path=find_chromium(playwright), args=CHROMIUM_FLAGS
            )

            def signed_in(user):
                tablet = Tablet(browser.new_context(base_url=f"http://localhost:{port}", viewport=PORTRAIT))
                tablet.sign_in(user)
                return tablet

            tour(browser, signed_in)
        finally:
            server.terminate()
            server.wait()


if __name__ == "__main__":
    main()
