import hashlib
import ipaddress
import os
import stat
from datetime import timedelta
from unittest import mock

import pytest
from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID
from django.utils import timezone

from qolsite.base.refusal import Refusal
from qolsite.server import listeners
from qolsite.server.https import given
from qolsite.server.https.authority import Authority
from qolsite.server.https.local_names import is_local


@pytest.fixture
def authority(tmp_path):
    return Authority.kept_in(tmp_path)


@pytest.fixture
def pem(authority, tmp_path):
    authority.issue(["Study.local", "[::1]", "192.168.1.20"], tmp_path / "server.pem")
    return tmp_path / "server.pem"


def years_later(years):
    return mock.patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(days=366 * years))


@pytest.mark.parametrize("host", ["localhost", "Ward-3.local", "a.home.arpa", "172.31.0.1", "[fd00::1]"])
def test_a_private_name_or_address_is_local(host):
    assert is_local(host)


@pytest.mark.parametrize(
    "host",
    ["example.org", "local.example.org", "notlocal", "*", ".local", "é.local", "172.32.0.1", "[2001:db8::1]"],
)
def test_any_other_is_not(host):
    assert not is_local(host)


def test_the_authority_is_bound_to_local_names_and_can_make_no_other_authority(authority):
    extensions = authority.certificate.extensions
    constraints = extensions.get_extension_for_class(x509.NameConstraints)
    assert constraints.critical
    assert {str(name.value) for name in constraints.value.permitted_subtrees} == {
        *("localhost", "local", "home.arpa", "internal"),
        *("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "127.0.0.0/8", "fc00::/7", "::1/128"),
    }
    assert extensions.get_extension_for_class(x509.BasicConstraints).value.path_length == 0
    assert bytes.fromhex(authority.fingerprint) == hashlib.sha256(authority.download).digest()


def test_a_servers_certificate_has_what_tablets_ask_for(pem):
    certificate = x509.load_pem_x509_certificate(pem.read_bytes())
    uses = certificate.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value
    assert list(uses) == [ExtendedKeyUsageOID.SERVER_AUTH]
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc < timedelta(days=398)
    assert certificate.not_valid_before_utc < timezone.now() - timedelta(days=1)
    assert given.checked_hosts(pem, pem) == ["study.local", "[::1]", "192.168.1.20"]


@pytest.mark.skipif(os.name == "nt", reason="POSIX file modes")
def test_only_the_owner_can_read_the_keys(pem):
    assert [stat.S_IMODE(path.stat().st_mode) for path in pem.parent.glob("*.pem")] == [0o600, 0o600]


def test_years_later_and_at_a_new_address_the_same_authority_signs(authority, pem, tmp_path):
    with years_later(3):
        Authority.kept_in(tmp_path).issue(["10.0.0.7"], pem)
        assert given.checked_hosts(pem, pem) == ["10.0.0.7"]
    x509.load_pem_x509_certificate(pem.read_bytes()).verify_directly_issued_by(authority.certificate)


def test_a_damaged_or_expired_authority_is_refused_and_not_replaced(authority, tmp_path):
    with years_later(21), pytest.raises(Refusal, match="not valid today"):
        Authority.kept_in(tmp_path)
    (tmp_path / "authority.pem").write_text("torn")
    with pytest.raises(Refusal, match="is damaged"):
        Authority.kept_in(tmp_path)
    assert (tmp_path / "authority.pem").read_text() == "torn"


def test_a_public_address_gets_no_certificate():
    entrance = listeners.on_local_network("192.0.2.1", ipaddress.ip_address("192.0.2.1"), 8000, 8001)
    with (
        mock.patch("qolsite.server.addresses.reserved", side_effect=AssertionError("Nothing may be bound.")),
        pytest.raises(Refusal, match="not a private address"),
        entrance,
    ):
        pass
