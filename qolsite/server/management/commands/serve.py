from argparse import ArgumentTypeError
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandParser
from django.urls import reverse

from qolsite.base.commands import StudyCommand, study_location
from qolsite.base.refusal import Refusal
from qolsite.base.study_lock import one_at_a_time
from qolsite.server import addresses, listeners, startup, web


def port_number(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 65535:
        raise ArgumentTypeError(f"'{text}' is not a number from 1 to 65535")
    return int(text)


class Command(StudyCommand):
    help = "Serve the study to browsers and tablets."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--lan", action="store_true", help="serve tablets on the local network over HTTPS"
        )
        parser.add_argument(
            "--host", help="the address to listen on: 127.0.0.1 by default, or all (0.0.0.0) with --lan"
        )
        parser.add_argument("--port", type=port_number, default=8000, help="8000 by default")
        parser.add_argument(
            "--setup-port",
            type=port_number,
            metavar="PORT",
            help="with --lan, where a tablet is set up: the port after --port by default",
        )
        parser.add_argument("--cert", type=Path, metavar="FILE", help="a PEM certificate and its chain")
        parser.add_argument("--key", type=Path, metavar="FILE", help="that certificate's private key")

    def handle(self, *, demo: bool, lan: bool, host: str | None, port: int, **options: Any) -> None:
        host = host or ("0.0.0.0" if lan else "127.0.0.1")
        address = addresses.resolve(host)
        with (
            addresses.reserved(address, port),
            self.entrance(host, address, port, lan, **options) as entrance,
        ):
            self.say(f"Opening the {'synthetic ' if demo else ''}study in {study_location()}")
            with one_at_a_time():
                startup.migrate()
                way_in = self.open_demo() if demo else self.open_real_study(entrance.urls[-1])
            self.say(f"\nqolsite is at {' and '.join(f'{url}/' for url in entrance.urls)}")
            self.say("\n".join([*entrance.advice, way_in, "Stop with Ctrl-C."]))
            web.run(address, port, entrance)

    def entrance(
        self,
        host: str,
        address: addresses.Address,
        port: int,
        lan: bool,
        *,
        cert: Path | None,
        key: Path | None,
        setup_port: int | None,
        **options: Any,
    ) -> AbstractContextManager[listeners.Entrance]:
        if bool(cert) != bool(key):
            raise Refusal("Give both --cert and --key.")
        if setup_port and (cert or not lan):
            raise Refusal("--setup-port is for --lan without --cert.")
        if settings.PROXY_URL:
            if lan or cert:
                raise Refusal("With QOLSITE_PROXY_URL the proxy speaks HTTPS. Leave out --lan and --cert.")
            return nullcontext(listeners.behind_proxy())
        if cert and key:
            return nullcontext(listeners.with_certificate(host, address, port, cert, key))
        if lan:
            return listeners.on_local_network(host, address, port, setup_port or port + 1)
        return nullcontext(listeners.plain(host, address, port))

    def open_demo(self) -> str:
        password = startup.prepare_demo()
        return f"Users: interviewer, coordinator, statistician, admin\nPassword: {password}"

    def open_real_study(self, url: str) -> str:
        if token := startup.prepare_study():
            link = url + reverse("setup", args=[token])
            return f"Set up your study with this link, which works once:\n{link}"
        return "Sign in with your username and password."
