"""The names and addresses that cannot belong to a site on the internet."""

import ipaddress

DOMAINS = ["localhost", "local", "home.arpa", "internal"]
NETWORKS = [
    ipaddress.ip_network(network)
    for network in ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "127.0.0.0/8", "fc00::/7", "::1/128")
]


def is_local(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host.strip("[]"))
    except ValueError:
        # A name that a certificate cannot hold would spoil it for the others too.
        labels = host.split(".")
        is_plain = host.isascii() and all(label.replace("-", "").isalnum() for label in labels)
        return is_plain and any(f".{host.lower()}".endswith(f".{domain}") for domain in DOMAINS)
    return any(address in network for network in NETWORKS)
