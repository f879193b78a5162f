"""The `qolsite` command, which is also manage.py."""

import io
import os
import sys

from qolsite import data_folder

WITHOUT_DATABASE = {"", "help", "--help", "-h", "--version", "score", "check_instrument", "analyse"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qolsite.settings")
    if "--demo" in sys.argv[2:] and not os.environ.get("QOLSITE_DATA_DIR"):
        os.environ["QOLSITE_DATA_DIR"] = str(data_folder.default("demo"))
    if "".join(sys.argv[1:2]) not in WITHOUT_DATABASE and "--help" not in sys.argv:
        try:
            data_folder.create(data_folder.chosen())
        except OSError as error:
            sys.exit(f"The data folder cannot be made: {error}. Choose another with QOLSITE_DATA_DIR.")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")

    from django.core.management import execute_from_command_line

    try:
        execute_from_command_line(sys.argv)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
