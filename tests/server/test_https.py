"""`serve --lan` and `serve --cert`, on loopback."""

import hashlib
import html
import socket
import ssl
from datetime import timedelta
from unittest import mock
from urllib.error import URLError

import pytest
import segno
from cryptography.hazmat.primitives import serialization as formats
from django.core.management import CommandError, call_command
from django.utils import timezone

from qolsite.server.https.authority import Authority
from tests.server.launching import Serving, ServingTablets, Visitor, trusting
from tests.servers import free_port

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lan(tmp_path_factory):
    names = "study.local,study.example.org"
    with ServingTablets(tmp_path_factory.mktemp("lan"), QOLSITE_ALLOWED_HOSTS=names) as serving:
        yield serving.ready()


def test_the_page_and_the_terminal_give_the_fingerprint_of_the_download(lan):
    fingerprint = hashlib.sha256(lan.authority()).digest().hex(" ").upper()
    page = Visitor(lan.setup_url).get("/").text
    assert fingerprint in page
    assert fingerprint in lan.output
    assert f"{lan.setup_url}/" in lan.output
    assert f'href="https://study.local:{lan.port}/"' in page
    assert segno.make_qr(f"{lan.setup_url}/").svg_data_uri(scale=7, light="white") in html.unescape(page)


@pytest.mark.parametrize("path", ["/accounts/login/", "/healthz", "/authority.pem", "/https/authority.pem"])
def test_plain_http_gives_nothing_else(lan, path):
    assert Visitor(lan.setup_url).get(path).status == 404


def test_the_study_is_set_up_over_https_with_secure_cookies(lan):
    owner = Visitor(lan.url, trusting(lan.authority()))
    page = owner.found_study(lan.link)
    assert page.url.startswith(f"{lan.url}/manage/sites/new/")
    assert {cookie.name: cookie.secure for cookie in owner.cookies} == {"csrftoken": True, "sessionid": True}
    # It would make browsers refuse the page that sets up a tablet.
    assert "Strict-Transport-Security" not in page.headers


def test_a_browser_that_was_not_set_up_does_not_trust_the_server(lan):
    with pytest.raises(URLError, match="CERTIFICATE_VERIFY_FAILED"):
        Visitor(lan.url).get("/healthz")


def test_a_public_name_is_left_out_of_the_certificate(lan):
    assert "leaves out study.example.org" in lan.output
    with (
        socket.create_connection(("127.0.0.1", lan.port)) as link,
        pytest.raises(ssl.SSLError, match="mismatch"),
    ):
        trusting(lan.authority()).wrap_socket(link, server_hostname="study.example.org")


@pytest.fixture
def files(tmp_path, monkeypatch):
    """A certificate and its key, and files that are mistaken for them."""
    monkeypatch.chdir(tmp_path)
    authority = Authority.kept_in(tmp_path)
    with mock.patch("django.utils.timezone.now", return_value=timezone.now() - timedelta(days=500)):
        authority.issue(["127.0.0.1"], tmp_path / "expired.pem")
    authority.issue(["127.0.0.1"], tmp_path / "both.pem")
    both = (tmp_path / "both.pem").read_bytes()
    (tmp_path / "cert.pem").write_bytes(both.partition(b"-----BEGIN PRIVATE")[0])
    key = formats.load_pem_private_key(both, None)
    for name, lock in [("key", formats.NoEncryption()), ("locked", formats.BestAvailableEncryption(b"word"))]:
        written = key.private_bytes(formats.Encoding.PEM, formats.PrivateFormat.TraditionalOpenSSL, lock)
        (tmp_path / f"{name}.pem").write_bytes(written)
    return authority


def test_a_given_certificate_is_served_and_no_authority_is_made(files, tmp_path):
    arguments = ["--lan", "--host", "127.0.0.1", "--cert", "cert.pem", "--key", "key.pem"]
    with Serving(tmp_path, *arguments) as serving:
        owner = Visitor(f"https://127.0.0.1:{serving.ready().port}", trusting(files.download))
        assert owner.found_study(serving.link).url.startswith(f"{owner.url}/manage/sites/new/")
    assert {cookie.secure for cookie in owner.cookies} == {True}
    assert not (tmp_path / "data" / "https").exists()


def refusal(*arguments, port=None):
    with pytest.raises(CommandError) as refused:
        call_command("serve", "--host", "127.0.0.1", "--port", port or free_port(), *arguments)
    return str(refused.value)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--cert cert.pem", "Give both --cert and --key"),
        ("--cert gone.pem --key key.pem", "--cert: gone.pem cannot be read"),
        ("--cert cert.pem --key .", "--key: . cannot be read"),
        ("--cert key.pem --key cert.pem", "key.pem holds no certificate"),
        ("--cert cert.pem --key cert.pem", "cert.pem holds no private key"),
        ("--cert cert.pem --key locked.pem", "locked.pem has a passphrase"),
        ("--cert cert.pem --key expired.pem", "is not the key of the first certificate in cert.pem"),
        ("--cert expired.pem --key expired.pem", "is not valid today"),
        ("--cert authority.pem --key authority.pem", "has no subject alternative name"),
        ("--setup-port 8001", "is for --lan"),
    ],
)
def test_a_mistake_is_named(files, arguments, message):
    assert message in refusal(*arguments.split())


def test_the_page_for_tablets_needs_a_free_port_of_its_own(lan):
    port = free_port()
    assert "needs a port of its own" in refusal("--lan", "--setup-port", port, port=port)
    busy = refusal("--lan", "--setup-port", lan.setup_url.rpartition(":")[2])
    assert "is in use" in busy
    assert "--setup-port" in busy


@pytest.mark.parametrize(
    ("url", "host", "arguments", "message"),
    [
        ("https://a.example", "a.example", ["--lan"], "Leave out --lan"),
        ("a.example", "a.example", [], "must look like https://"),
        ("https://a.example/study", "", [], "with no path"),
        ("https://a.example", "a.example", [], "at least 50 characters"),
    ],
)
def test_a_mistake_about_the_proxy_is_named(settings, url, host, arguments, message):
    settings.PROXY_URL, settings.PROXY_HOST, settings.SECRET_KEY = url, host, "short"
    assert message in refusal(*arguments)
