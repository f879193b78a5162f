"""The study's own certificate authority. A tablet trusts it once, and then every certificate it signs."""

import ipaddress
import secrets
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Self

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.utils import timezone
from filelock import FileLock

from qolsite import data_folder
from qolsite.base.refusal import Refusal
from qolsite.server.https import local_names

AUTHORITY_LIFE = timedelta(days=20 * 365)
SERVER_LIFE = timedelta(days=397)
"""Some browsers refuse a server's certificate that lasts more than 398 days."""
SLOW_CLOCK = timedelta(days=2)
KEY_USES = [
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment", "key_agreement"),
    *("key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
]


@dataclass(frozen=True)
class Authority:
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey

    @classmethod
    def kept_in(cls, folder: Path) -> Self:
        """Made on first use, and never replaced unasked: every tablet would have to trust the new one."""
        path = folder / "authority.pem"
        data_folder.create(folder)
        with FileLock(f"{path}.lock"):
            if not path.exists():
                data_folder.write_private(path, _new_authority())
        remedy = "Put back a copy, or delete it to make a new one, which each tablet must then trust."
        try:
            certificate = x509.load_pem_x509_certificate(path.read_bytes())
            key = serialization.load_pem_private_key(path.read_bytes(), None)
        except (ValueError, TypeError, UnsupportedAlgorithm):
            raise Refusal(f"{path} is damaged. {remedy}") from None
        if not isinstance(key, ec.EllipticCurvePrivateKey) or key.public_key() != certificate.public_key():
            raise Refusal(f"{path} is damaged. {remedy}")
        if not certificate.not_valid_before_utc <= timezone.now() < certificate.not_valid_after_utc:
            raise Refusal(
                f"{path} is not valid today. If this computer's clock is right, delete the file "
                "to make a new one, which each tablet must then trust."
            )
        return cls(certificate, key)

    @property
    def name(self) -> str:
        return str(self.certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex(" ").upper()

    @property
    def download(self) -> bytes:
        return self.certificate.public_bytes(serialization.Encoding.DER)

    def issue(self, hosts: list[str], path: Path) -> None:
        """Write a server's new certificate and key as one file, so that the two always match."""
        key = ec.generate_private_key(ec.SECP256R1())
        names = dict.fromkeys(map(_alternative_name, hosts))
        certificate = (
            _draft(_named("qolsite server"), key, SERVER_LIFE, "digital_signature")
            .issuer_name(self.certificate.subject)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(x509.SubjectAlternativeName(names), critical=False)
            .add_extension(
                x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key()), critical=False
            )
            .sign(self.key, hashes.SHA256())
        )
        data_folder.write_private(path, _pem(certificate, key))


def _new_authority() -> bytes:
    key = ec.generate_private_key(ec.SECP256R1())
    # The suffix tells two studies' authorities apart on one tablet.
    name = _named(f"qolsite local authority {secrets.token_hex(3)}")
    permitted = [*map(x509.DNSName, local_names.DOMAINS), *map(x509.IPAddress, local_names.NETWORKS)]
    certificate = (
        _draft(name, key, AUTHORITY_LIFE, "key_cert_sign", "crl_sign")
        .issuer_name(name)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(x509.NameConstraints(permitted, None), critical=True)
        .sign(key, hashes.SHA256())
    )
    return _pem(certificate, key)


def _draft(
    subject: x509.Name, key: ec.EllipticCurvePrivateKey, life: timedelta, *uses: str
) -> x509.CertificateBuilder:
    start = timezone.now() - SLOW_CLOCK
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + life)
        .add_extension(x509.KeyUsage(**{use: use in uses for use in KEY_USES}), critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _named(name: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])


def _alternative_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host.strip("[]")))
    except ValueError:
        return x509.DNSName(host.lower())


def _pem(certificate: x509.Certificate, key: ec.EllipticCurvePrivateKey) -> bytes:
    pem = serialization.Encoding.PEM
    return certificate.public_bytes(pem) + key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
