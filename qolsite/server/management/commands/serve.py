from argparse import ArgumentTypeError
from typing import Any

from django.core.management import CommandParser
from django.urls import reverse

from qolsite.base.commands import StudyCommand, study_location
from qolsite.server import addresses, starting, web


def port_number(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 65535:
        raise ArgumentTypeError(f"'{text}' is not a number from 1 to 65535")
    return int(text)


class Command(StudyCommand):
    help = "Serve the study to browsers and tablets."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            help="the address to listen on: 127.0.0.1 (the default) for this computer, 0.0.0.0 for tablets",
        )
        parser.add_argument("--port", type=port_number, default=8000, help="8000 by default")

    def handle(self, *, demo: bool, host: str, port: int, **options: Any) -> None:
        address = addresses.resolve(host)
        urls = [f"http://{addresses.in_url(each)}:{port}" for each in addresses.reachable_at(address)]
        with addresses.reserved(address, port):
            self.say(f"Opening the {'synthetic ' if demo else ''}study in {study_location()}")
            with starting.one_at_a_time():
                starting.migrate()
                way_in = self.open_demo() if demo else self.open_real_study(urls[-1])
            self.say(f"\nqolsite is at {' and '.join(f'{url}/' for url in urls)}\n{way_in}")
            if not address.is_loopback:
                self.say("This is plain HTTP: others on the network can read passwords and answers.")
            self.say("Stop with Ctrl-C.")
            web.run(address, port, addresses.allowed_hosts(host, address))

    def open_demo(self) -> str:
        password = starting.prepare_demo()
        return f"Users: interviewer, coordinator, statistician, admin\nPassword: {password}"

    def open_real_study(self, url: str) -> str:
        if token := starting.prepare_study():
            link = url + reverse("setup", args=[token])
            return f"Set up your study with this link, which works once:\n{link}"
        return "Sign in with your username and password."
