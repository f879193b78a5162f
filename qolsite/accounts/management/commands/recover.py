from typing import Any

from django.core.management import CommandParser

from qolsite.accounts import actions
from qolsite.accounts.models import User
from qolsite.base.commands import StudyCommand


class Command(StudyCommand):
    help = (
        "Let a locked-out user back in. Unlocks and reactivates them, removes their authenticator app, "
        "and prints a one-time password."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--administrator", action="store_true", help="also make them an administrator")

    def handle(self, *args: Any, username: str, administrator: bool, **options: Any) -> None:
        self.open_study()
        password = actions.recover(username, administrator=administrator, by=User.command_line())
        self.say(f"{username} can sign in with this password, and must then choose a new one:")
        self.stdout.write(password)
