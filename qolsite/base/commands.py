"""Commands that end on bad input with a message, not a traceback."""

import sys
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from instruments import DefinitionError
from instruments.loading import UnknownInstrument
from instruments.tables import TableError
from qolsite import data_folder
from qolsite.base.refusal import Refusal


class PlainCommand(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except BrokenPipeError:
            raise
        except (Refusal, DefinitionError, TableError, UnknownInstrument, OSError) as error:
            raise CommandError(str(error)) from error
        except DatabaseError as error:
            raise CommandError(f"The database reports: {error}") from error

    def say(self, message: str) -> None:
        """A message goes to standard error, which leaves standard output to the data."""
        self.stderr.write(message, style_func=str)
        sys.stderr.flush()


class StudyCommand(PlainCommand):
    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        # The data folder is chosen before parsing, so `--dem` must not pass for `--demo`.
        parser = super().create_parser(prog_name, subcommand, allow_abbrev=False, **kwargs)
        parser.add_argument("--demo", action="store_true", help="use the synthetic study")
        return parser

    def open_study(self, *, create: bool = False, any_release: bool = False) -> None:
        """Make sure that there is a study, and that its database is of this release."""
        on_disk = connection.vendor != "sqlite" or Path(connection.settings_dict["NAME"]).exists()
        if not on_disk or not connection.introspection.table_names():
            if not create:
                raise Refusal(
                    f"There is no study in {study_location()}. Start one with `qolsite serve`, "
                    "or choose another with QOLSITE_DATA_DIR, DATABASE_URL or --demo."
                )
            data_folder.create(settings.DATA_DIR)
            call_command("migrate", verbosity=0)
        elif not any_release and pending_migrations():
            raise Refusal("The study is from an earlier release. Run `qolsite serve` once to upgrade it.")


def study_location() -> str:
    name = connection.settings_dict["NAME"]
    return str(Path(name).parent) if connection.vendor == "sqlite" else f"the PostgreSQL database '{name}'"


def pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
