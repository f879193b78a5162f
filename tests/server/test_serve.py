import os
import socket
import stat
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.server.launching import PASSWORD, Serving, Visitor, qolsite, wait_until
from tests.servers import free_port

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name == "nt", reason="These use POSIX signals and file modes."),
]


@pytest.fixture
def new_database():
    """The environment for an empty database of the kind that the suite runs on."""
    url = os.environ.get("DATABASE_URL", "")
    if not url.startswith("postgres"):
        yield {}
        return
    name = f"test_serve_{uuid.uuid4().hex}"
    with psycopg.connect(url, dbname="postgres", autocommit=True) as postgres:
        postgres.execute(f"CREATE DATABASE {name}")
        yield {"DATABASE_URL": urlsplit(url)._replace(path=name).geturl()}
        postgres.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with Serving(tmp_path_factory.mktemp("running")) as serving:
        yield serving.ready()


def test_a_first_start_prints_a_link_that_works_once_and_a_restart_keeps_its_owner_signed_in(
    tmp_path, new_database
):
    with Serving(tmp_path, **new_database) as first:
        owner = Visitor(first.ready().url)
        page = owner.found_study(first.link)
        assert urlsplit(page.url).path == "/manage/sites/new/"
        assert Visitor(first.url).get(first.link).status == 404

        assert first.press_ctrl_c() == 0
        assert first.output.endswith("Stop with Ctrl-C.\n")

    key = tmp_path / "data" / "secret_key"
    generated = key.read_text()
    assert len(generated) >= 50
    assert stat.S_IMODE(key.stat().st_mode) == 0o600
    assert (key.parent / "qolsite.sqlite3").exists() == (not new_database)

    with Serving(tmp_path, **new_database) as second:
        users = f"{second.ready().url}/manage/users/"
        assert owner.get(users).url == users
        assert "/setup/" not in second.output
    assert key.read_text() == generated


def test_two_servers_start_together_on_one_database_and_each_ends_when_its_parent_is_killed(
    tmp_path, new_database
):
    with Serving(tmp_path, **new_database) as one, Serving(tmp_path, **new_database) as other:
        for serving in (one, other):
            assert Visitor(serving.ready().url).get("/healthz").status == 200
        assert [Visitor(each.url).get(each.link).status for each in (one, other)] == [200, 200]
        one.process.kill()
        wait_until(lambda: not one.answers())
        assert other.answers()


def test_pages_are_styled(running):
    visitor = Visitor(running.url)
    visitor.assert_is_styled(visitor.get("/accounts/login/"))


def test_debug_is_off(running):
    page = Visitor(running.url).get("/no-such-page/")
    assert page.status == 404
    assert "URLconf" not in page.text


def test_a_request_for_another_host_name_is_refused(running):
    assert Visitor(running.url).get("/healthz", Host="elsewhere.example").status == 400


def test_a_port_that_another_study_uses_is_refused(running, tmp_path):
    result = qolsite("serve", "--port", running.port, QOLSITE_DATA_DIR=str(tmp_path))
    assert result.returncode == 1
    assert f"Port {running.port} is in use" in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_an_unreachable_database_gets_a_message_without_its_password(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"postgres://study:{PASSWORD}@127.0.0.1:{closed.getsockname()[1]}/trial"
        result = qolsite("serve", "--port", free_port(), QOLSITE_DATA_DIR=str(tmp_path), DATABASE_URL=url)
    assert result.returncode == 1
    assert "Cannot reach the PostgreSQL database 'trial'" in result.stderr
    assert PASSWORD not in result.stderr
    assert "Traceback" not in result.stderr
