import socket
import sys
from ipaddress import ip_address

import ifaddr
import pytest

from qolsite.base.refusal import Refusal
from qolsite.server import addresses
from tests.servers import free_port

LOOPBACK = ip_address("127.0.0.1")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Only on Linux would granian share a port.")


@pytest.fixture
def laptop(monkeypatch):
    own = ["127.0.0.1", "192.0.2.7", ("fe80::1", 0, 2), ("2001:db8::7", 0, 0)]
    adapter = ifaddr.Adapter("wifi", "wifi", [ifaddr.IP(ip, 24, "wifi") for ip in own])
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: [adapter])
    monkeypatch.setattr(socket, "gethostname", lambda: "Laptop.home.example")


def test_tablets_may_use_the_computers_own_addresses_and_names(laptop):
    assert set(addresses.allowed_hosts("0.0.0.0", ip_address("0.0.0.0"))) == {
        *["0.0.0.0", "127.0.0.1", "192.0.2.7"],
        *["laptop", "laptop.local", "laptop.home.example"],
    }


def test_ipv6_addresses_are_in_brackets_and_link_local_ones_are_left_out(laptop):
    found = [addresses.in_url(each) for each in addresses.reachable_at(ip_address("::"))]
    assert found == ["192.0.2.7", "[2001:db8::7]", "[::1]"]


def test_a_loopback_server_allows_no_network_name(laptop):
    assert addresses.allowed_hosts("localhost", addresses.resolve("localhost")) == ["localhost", "127.0.0.1"]


def test_a_host_that_is_no_name_is_refused():
    with pytest.raises(Refusal, match="--host"):
        addresses.resolve("a..b")


@on_linux
def test_a_port_is_busy_but_does_not_answer_while_its_study_is_prepared():
    port = free_port()
    with addresses.reserved(LOOPBACK, port):
        with pytest.raises(Refusal, match="is in use"), addresses.reserved(LOOPBACK, port):
            pass
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", port))


@on_linux
def test_a_port_with_a_closing_connection_goes_to_one_study_only():
    with socket.create_server(("127.0.0.1", 0)) as earlier:
        port = earlier.getsockname()[1]
        with socket.create_connection(("127.0.0.1", port)):
            earlier.accept()[0].close()
    with (
        addresses.reserved(LOOPBACK, port),
        pytest.raises(Refusal, match="is in use"),
        addresses.reserved(LOOPBACK, port),
    ):
        pass


@on_linux
def test_a_study_that_comes_just_as_the_probe_closes_is_refused(monkeypatch):
    port, refusals = free_port(), []

    class WithRival(socket.socket):
        def close(self):
            super().close()
            if not refusals:
                monkeypatch.setattr(socket, "socket", WithRival.__base__)
                with pytest.raises(Refusal, match="is in use") as refusal, addresses.reserved(LOOPBACK, port):
                    pass
                refusals.append(refusal)

    monkeypatch.setattr(socket, "socket", WithRival)
    with addresses.reserved(LOOPBACK, port):
        assert len(refusals) == 1
