from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from qolsite.backups.backup import back_up
from qolsite.base.commands import StudyCommand, study_location


class Command(StudyCommand):
    help = "Write the whole study to one file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a file that does not exist yet")

    def handle(self, *, file: Path, **options: Any) -> None:
        self.open_study(any_release=True)
        back_up(file)
        self.say(f"Backed up the study in {study_location()} to {file}.")
        self.say("The file holds names and health data, and is not encrypted.")
