"""The server set-up without a Docker engine: its own commands and Caddyfile, as processes on loopback."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import yaml

from tests.reference import ROOT
from tests.server.launching import Serving, Visitor, qolsite, trusting, user_environment, wait_until
from tests.server.test_serve import new_database  # noqa: F401
from tests.servers import free_port

pytestmark = pytest.mark.slow

DOCKERFILE = (ROOT / "Dockerfile").read_text()
REQUIRED = {
    "QOLSITE_DOMAIN": "study.example.org",
    "QOLSITE_SECRET_KEY": secrets.token_hex(32),
    "POSTGRES_PASSWORD": secrets.token_hex(32),
}
KEPT_TO_LOOPBACK = """{
    admin off
    local_certs
    skip_install_trust
    ocsp_stapling off
    auto_https disable_redirects
    default_bind 127.0.0.1
    servers {
        protocols h1 h2
    }
}
"""


def program(name):
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed.")
    return path


def compose_config(given):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(ROOT / "docker-compose.yml", folder)
        Path(folder, ".env").write_text("".join(f"{name}={value}\n" for name, value in given.items()))
        command, environment = [program("docker-compose"), "config"], {"PATH": os.environ["PATH"]}
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def services(**given):
    result = compose_config(REQUIRED | given)
    assert result.returncode == 0, result.stderr
    return yaml.safe_load(result.stdout)["services"]


def instruction(name, port):
    """The Dockerfile's command, moved to a free port on loopback."""
    written = re.search(rf"^{name} [^[]*(\[.*\])$", DOCKERFILE, re.MULTILINE)[1]
    return json.loads(written.replace("0.0.0.0", "127.0.0.1").replace("8000", str(port)))


def is_healthy(port):
    python, *arguments = instruction("HEALTHCHECK", port)
    assert python == "python"
    return subprocess.run([sys.executable, *arguments], capture_output=True).returncode == 0


def start_app(folder, environment):
    port = free_port()
    command, verb, *arguments = instruction("CMD", port)
    assert (command, verb) == ("qolsite", "serve")
    assert arguments[arguments.index("--host") + 1] == "127.0.0.1"
    folder.mkdir()
    return Serving(folder, *arguments, port=port, **environment)


@contextmanager
def caddy(folder, apps, service):
    """Yields the certificate of Caddy's own issuer."""
    port = str(free_port())
    (folder / "Caddyfile").write_text(KEPT_TO_LOOPBACK + (ROOT / "Caddyfile").read_text())
    upstreams = " ".join(f"127.0.0.1:{app.port}" for app in apps)
    environment = {"HOME": str(folder), "QOLSITE_APPS": upstreams, "QOLSITE_HEALTH_PORT": port}
    log = folder / "caddy.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            [program("caddy"), "run"], cwd=folder, env=environment | service["environment"], stderr=output
        )
    try:
        wait_until(lambda: process.poll() is not None or "certificate obtained" in log.read_text())
        assert process.poll() is None, log.read_text()
        wait_until(lambda: "serving initial configuration" in log.read_text())
        assert Visitor(service["healthcheck"]["test"][-1].replace("2020", port)).get("").status == 200
        yield next(folder.rglob("root.crt")).read_text()
    finally:
        process.kill()
        process.wait()


@pytest.mark.parametrize("name", REQUIRED)
def test_nothing_starts_without_each_setting(name):
    result = compose_config({other: value for other, value in REQUIRED.items() if other != name})
    assert result.returncode != 0
    assert f"Set {name} in .env" in result.stderr


def test_only_caddy_can_be_reached_and_django_finds_nothing_to_warn_of(tmp_path):
    configured = services()
    assert [name for name, service in configured.items() if "ports" in service] == ["caddy"]
    assert re.findall(r"^USER (.*)", DOCKERFILE, re.MULTILINE) == ["qolsite"]
    # The checks need no database, and the name `db` means nothing here.
    environment = configured["app"]["environment"] | {"DATABASE_URL": "", "QOLSITE_DATA_DIR": str(tmp_path)}
    assert (
        qolsite("check", "--deploy", **environment).stdout
        == "System check identified no issues (0 silenced).\n"
    )


def test_two_apps_behind_caddy_share_one_postgresql_and_one_login(tmp_path, new_database):  # noqa: F811
    if not new_database:
        pytest.skip("This runs when DATABASE_URL names PostgreSQL.")
    domain = f"127.0.0.1:{free_port()}"
    configured = services(QOLSITE_DOMAIN=domain)
    environment = configured["app"]["environment"] | new_database
    environment["PGPASSWORD"] = user_environment().get("PGPASSWORD", "")
    with ExitStack() as running:
        apps = [running.enter_context(start_app(tmp_path / name, environment)) for name in ("one", "other")]
        issuer = running.enter_context(caddy(tmp_path, apps, configured["caddy"]))
        assert [is_healthy(app.ready().port) for app in apps] == [True, True]
        assert apps[0].link == apps[1].link
        assert apps[0].link.startswith(f"https://{domain}/")

        owner = Visitor(f"https://{domain}", trusting(issuer))
        page = owner.found_study(apps[0].link)
        assert urlsplit(page.url).path == "/manage/sites/new/"
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        assert {cookie.secure for cookie in owner.cookies} == {True}
        owner.assert_is_styled(page)

        # Caddy takes the apps in turn, and then has only the one that is left.
        users = f"{owner.url}/manage/users/"
        assert [owner.get(users).url for _ in apps] == [users, users]
        assert apps[0].press_ctrl_c() == 0
        assert not is_healthy(apps[0].port)
        assert [(page.status, page.url) for page in map(owner.get, [users, users])] == [(200, users)] * 2

        backup = tmp_path / "study.backup"
        assert qolsite("backup", backup, QOLSITE_DATA_DIR=str(tmp_path), **environment).returncode == 0
        assert backup.exists()
    assert list(tmp_path.glob("*/data/*")) == []
