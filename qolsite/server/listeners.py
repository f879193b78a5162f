"""The ways in which browsers reach the study: plain HTTP, a proxy, a given certificate or our own."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from django.conf import settings

from qolsite.base.refusal import Refusal
from qolsite.server import addresses
from qolsite.server.addresses import Address
from qolsite.server.https.local_names import is_local

SHORTEST_SECRET_KEY = 50


@dataclass(frozen=True)
class Entrance:
    urls: list[str]
    """What to type into a browser. The last is the surest on this computer."""
    hosts: list[str]
    cert: Path | None = None
    key: Path | None = None
    advice: list[str] = field(default_factory=list)


def plain(host: str, address: Address, port: int) -> Entrance:
    warning = "This is plain HTTP: others on the network can read passwords and answers. Use --lan for HTTPS."
    return Entrance(
        _urls("http", _own_addresses(address), port),
        addresses.allowed_hosts(host, address),
        advice=[] if address.is_loopback else [warning],
    )


def behind_proxy() -> Entrance:
    if not settings.PROXY_URL.startswith("https://") or not settings.PROXY_HOST:
        raise Refusal("QOLSITE_PROXY_URL must look like https://study.example.org, with no path.")
    if len(settings.SECRET_KEY) < SHORTEST_SECRET_KEY:
        raise Refusal(
            f"QOLSITE_SECRET_KEY must have at least {SHORTEST_SECRET_KEY} characters. "
            "`openssl rand -hex 32` makes one."
        )
    return Entrance([settings.PROXY_URL], [])


def with_certificate(host: str, address: Address, port: int, cert: Path, key: Path) -> Entrance:
    from qolsite.server.https import given

    certified = given.checked_hosts(cert, key)
    # A wildcard does not tell which name is this computer's.
    named = [f"NAME{each}" if each.startswith(".") else each for each in certified]
    hosts = [*addresses.allowed_hosts(host, address), *certified]
    return Entrance(_urls("https", named, port), hosts, cert, key)


@contextmanager
def on_local_network(host: str, address: Address, port: int, setup_port: int) -> Iterator[Entrance]:
    """Each start signs a new certificate for the addresses of the day, which tablets trust unasked."""
    from qolsite.server.https import tablet_page
    from qolsite.server.https.authority import Authority

    if not (own := list(filter(is_local, _own_addresses(address)))):
        raise Refusal(f"{address} is not a private address. Choose another with --host, or give --cert.")
    if setup_port == port or setup_port > 65535:
        raise Refusal("The page for tablets needs a port of its own. Choose one with --setup-port.")
    hosts = addresses.allowed_hosts(host, address)
    chosen = [each for each in settings.CHOSEN_HOSTS if is_local(each)]
    urls, page_url = _urls("https", [*chosen, *own], port), f"http://{own[0]}:{setup_port}/"
    with addresses.reserved(address, setup_port, "--setup-port"):
        folder = settings.DATA_DIR / "https"
        authority = Authority.kept_in(folder)
        pem = folder / f"server-{port}.pem"
        authority.issue(list(filter(is_local, [*hosts, *settings.ALLOWED_HOSTS])), pem)
        advice = [
            f"\nFirst set up each tablet, and this computer's browser, at {page_url}",
            f"They must show this SHA-256 fingerprint for '{authority.name}':\n{authority.fingerprint}\n",
            *(
                f"The certificate leaves out {each}, which is not a local name."
                for each in settings.CHOSEN_HOSTS
                if each not in chosen
            ),
        ]
        if address.is_unspecified and len(own) == 1:
            advice.append("This computer has no private address. Join the tablets' network and start again.")
        with tablet_page.served(address, setup_port, tablet_page.files(authority, page_url, urls)):
            yield Entrance(urls, hosts, pem, pem, advice)


def _own_addresses(address: Address) -> list[str]:
    return [addresses.in_url(each) for each in addresses.reachable_at(address)]


def _urls(scheme: str, hosts: list[str], port: int) -> list[str]:
    return [f"{scheme}://{host}:{port}" for host in dict.fromkeys(hosts)]
