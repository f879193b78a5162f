from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from qolsite.backups.restore import restore
from qolsite.base.commands import StudyCommand, study_location


class Command(StudyCommand):
    help = "Rebuild a study from a backup. The data folder or database must be empty."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `qolsite backup` wrote")

    def handle(self, *, file: Path, **options: Any) -> None:
        restore(file)
        self.say(f"Restored {file} into {study_location()}. Check it with `qolsite verify`.")
