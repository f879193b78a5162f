"""A certificate from elsewhere, named by --cert and --key."""

import ssl
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from django.utils import dateformat, timezone

from qolsite.base.refusal import Refusal
from qolsite.server.addresses import Address, in_url


def checked_hosts(cert: Path, key: Path) -> list[str]:
    """The certificate's hosts, as ALLOWED_HOSTS writes them. Refuses a pair that cannot serve."""
    try:
        certificate = x509.load_pem_x509_certificates(_read(cert, "--cert"))[0]
    except ValueError:
        raise Refusal(f"--cert: {cert} holds no certificate in PEM format.") from None
    try:
        private = load_pem_private_key(_read(key, "--key"), None)
    except TypeError:
        raise Refusal(f"--key: {key} has a passphrase. Give a copy without one.") from None
    except (ValueError, UnsupportedAlgorithm):
        raise Refusal(f"--key: {key} holds no private key in PEM format.") from None
    if private.public_key() != certificate.public_key():
        raise Refusal(f"--key: {key} is not the key of the first certificate in {cert}.")
    period = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not period[0] <= timezone.now() < period[1]:
        start, end = (dateformat.format(day, "j M Y") for day in period)
        raise Refusal(f"--cert: {cert} is not valid today, only from {start} to {end}.")
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(cert, key)
    except ssl.SSLError as error:
        raise Refusal(f"--cert: {cert} cannot be used: {error.reason or error}.") from None
    if not (hosts := _hosts(certificate)):
        raise Refusal(f"--cert: {cert} has no subject alternative name, so browsers would refuse it.")
    return hosts


def _read(path: Path, option: str) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise Refusal(f"{option}: {path} cannot be read: {error.strerror}.") from None


def _hosts(certificate: x509.Certificate) -> list[str]:
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return []
    return [
        *(name.lower().removeprefix("*") for name in names.get_values_for_type(x509.DNSName)),
        *(in_url(each) for each in names.get_values_for_type(x509.IPAddress) if isinstance(each, Address)),
    ]
