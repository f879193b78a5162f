"""Where the server listens, and the names by which a tablet may ask for it."""

import errno
import ipaddress
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import ifaddr

from qolsite.base.refusal import Refusal

Address = ipaddress.IPv4Address | ipaddress.IPv6Address


def resolve(host: str) -> Address:
    """The address that `host` names; IPv4 if it has both."""
    try:
        found = socket.getaddrinfo(host.strip("[]"), None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise Refusal(f"'{host}' is not a known name or address. Choose another with --host.") from None
    return min((ipaddress.ip_address(entry[4][0]) for entry in found), key=lambda address: address.version)


def in_url(address: Address) -> str:
    return f"[{address}]" if address.version == 6 else str(address)


def reachable_at(address: Address) -> list[Address]:
    """The addresses to type into a browser, those on the network first."""
    if not address.is_unspecified:
        return [address]
    own = [
        ipaddress.ip_address(ip.ip if isinstance(ip.ip, str) else ip.ip[0])
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
    ]
    usable = [each for each in own if each.version <= address.version and not each.is_link_local]
    loopback = ipaddress.ip_address("127.0.0.1" if address.version == 4 else "::1")
    return [*dict.fromkeys(each for each in usable if not each.is_loopback), loopback]


def allowed_hosts(host: str, address: Address) -> list[str]:
    """Never `*`, which would let a web page reach the study through a name of its own."""
    hosts = [host, in_url(address), *map(in_url, reachable_at(address))]
    if not address.is_loopback:
        name = socket.gethostname()
        short = name.partition(".")[0]
        hosts += [name, short, f"{short}.local"]
    return list(dict.fromkeys(host.lower() for host in hosts))


@contextmanager
def reserved(address: Address, port: int, option: str = "--port") -> Iterator[None]:
    """Refuse a busy port. granian would share it with another granian, mixing the pages of two studies."""
    family = socket.AF_INET6 if address.version == 6 else socket.AF_INET
    with socket.socket(family) as claim:
        try:
            _bind(claim, address, port)
            if sys.platform == "linux":
                with socket.socket(family) as probe:
                    # At bind, Linux can overlook a claim that began as reusable. At listen it always checks.
                    _bind(probe, address, port)
                    probe.listen()
                    # From here on granian can bind the port, but the probe of a second `serve` cannot.
                    # Set while this probe listens, so that no other gets in between.
                    claim.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, False)
                    claim.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, True)
            else:
                claim.close()
        except OSError as error:
            raise Refusal(_why_not(address, port, option, error)) from None
        yield


def _bind(unbound: socket.socket, address: Address, port: int) -> None:
    # Connections that an earlier run left closing do not make the port busy.
    unbound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
    unbound.bind((str(address), port))


def _why_not(address: Address, port: int, option: str, error: OSError) -> str:
    if error.errno == errno.EADDRINUSE:
        return f"Port {port} is in use. Stop the program that uses it, or choose another with {option}."
    if error.errno == errno.EADDRNOTAVAIL:
        return f"{address} is not an address of this computer. Choose another with --host."
    return f"Port {port} cannot be opened: {error.strerror}. Choose another with {option}."
