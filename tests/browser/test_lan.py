"""Chromium, trusting the authority of `serve --lan` as a tablet does. Its names all lead to loopback."""

import os
import subprocess
import sys
from contextlib import closing

import pytest
from playwright.sync_api import Error

from qolsite.server.https.authority import Authority
from tests.browser.field import is_chosen, save_state_is, stock_up
from tests.browser.tablet import PORTRAIT, Tablet
from tests.reference import ROOT
from tests.server.launching import Serving, ServingTablets, wait_until
from tests.server.test_compose import program
from tests.servers import Server
from tests.study import answers_of

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="Only on Linux is trust kept in the home folder."
)

TO_LOOPBACK = "--host-resolver-rules=MAP study.local 127.0.0.1, MAP study.example.org 127.0.0.1"


@pytest.fixture
def environment(shared_db, tmp_path):
    own = {"QOLSITE_DATA_DIR": str(tmp_path / "data"), "PYTHONPATH": str(ROOT)}
    return Server(QOLSITE_ALLOWED_HOSTS="study.local", **own).environment


@pytest.fixture
def browser_trusting(browser_type, browser_type_launch_args, tmp_path):
    def launch(authority):
        store = tmp_path / "home" / ".pki" / "nssdb"
        store.mkdir(parents=True)
        certutil = [program("certutil"), "-d", f"sql:{store}"]
        subprocess.run([*certutil, "-N", "--empty-password"], check=True)
        subprocess.run([*certutil, "-A", "-n", "qolsite", "-t", "C,,"], input=authority, check=True)
        flags = [*browser_type_launch_args["args"], TO_LOOPBACK, "--no-proxy-server"]
        options = {"args": flags, "env": os.environ | {"HOME": str(tmp_path / "home")}}
        return closing(browser_type.launch(**browser_type_launch_args | options))

    return launch


def test_a_tablet_that_trusts_the_authority_works_offline_and_syncs_after_a_restart(
    tmp_path, environment, browser_trusting, session, interviewer
):
    with (
        ServingTablets(tmp_path, **environment) as first,
        browser_trusting(first.ready().authority()) as browser,
    ):
        url = f"https://study.local:{first.port}"
        bedside = Tablet(browser.new_context(base_url=url, viewport=PORTRAIT))
        bedside.page.goto(first.setup_url)
        assert bedside.accessibility_faults() == []
        bedside.follow("Open the study")
        bedside.page.wait_for_url(f"{url}/accounts/login/**")
        bedside.sign_in(interviewer)
        stock_up(bedside)
        bedside.open(session, "q1")

        first.process.kill()
        wait_until(lambda: not first.answers())
        bedside.choose("q1", 3)
        save_state_is(bedside, "1 answer kept on this tablet")
        bedside.page.reload()
        is_chosen(bedside, "q1", 3)
        assert answers_of(session) == {}

        with ServingTablets(tmp_path, port=first.port, **environment) as second:
            second.ready()
            bedside.page.reload()
            save_state_is(bedside, "Saved")
        assert answers_of(session) == {"q1": 3}
        assert bedside.errors == []


def test_the_authority_cannot_vouch_for_a_public_name(tmp_path, environment, browser_trusting):
    authority = Authority.kept_in(tmp_path)
    with browser_trusting(authority.download) as browser:

        def visit(name):
            authority.issue([name], tmp_path / "server.pem")
            with Serving(tmp_path, "--cert", "server.pem", "--key", "server.pem", **environment) as serving:
                return browser.new_page().goto(f"https://{name}:{serving.ready().port}/healthz").status

        assert visit("study.local") == 200
        with pytest.raises(Error, match=r"ERR_CERT_(INVALID|NAME_CONSTRAINT_VIOLATION)"):
            visit("study.example.org")
