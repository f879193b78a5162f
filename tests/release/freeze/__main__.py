"""Make a release's fixtures with that release's own code. From an unpacked copy of the release:

    PYTHONPATH=. python PATH/TO/tests/release/freeze NAME

This writes the folder tests/release/NAME, which is never changed afterwards. All of it is synthetic.
Here `qolsite`, `instruments` and `tests` are the release's, so the files beside this one go by bare names.
"""

import json
import os
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import django


def refuse_other_code():
    """An editable install would lend its own copy of whatever the release's folder does not supply."""
    for name, module in list(sys.modules.items()):
        ours = name.partition(".")[0] in ("qolsite", "instruments", "tests")
        if ours and not Path(module.__file__).resolve().is_relative_to(Path.cwd()):
            sys.exit(f"{name} comes from {module.__file__}. Run this in the release, with PYTHONPATH=.")


def write_json(path, content):
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def copy_database(path):
    """One file, with what the write-ahead log holds."""
    from django.db import connection

    with closing(sqlite3.connect(path)) as copy:
        connection.connection.backup(copy)


def freeze(folder):
    import fieldwork
    import last_round
    import public
    import readings
    from django.core.management import call_command

    folder.mkdir()
    call_command("migrate", verbosity=0)
    study = fieldwork.run()
    with last_round.offline(study) as tablet:
        write_json(folder / "tablet.json", tablet.storage())
        call_command("verify")
        call_command("backup", folder / "study.qolsite")
        copy_database(folder / "study.sqlite3")
        readings.write(folder / "readings")
        write_json(folder / "requests.json", tablet.reconnect())
    readings.write_study(folder / "after_the_queue.json")
    last_round.check_arrival(json.loads((folder / "after_the_queue.json").read_bytes())["forms"].values())
    (folder / "public.json").write_text(public.as_text(public.listing()), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with TemporaryDirectory() as scratch:
        os.environ.pop("DATABASE_URL", None)
        os.environ["QOLSITE_DATA_DIR"] = scratch
        os.environ["DJANGO_SETTINGS_MODULE"] = "qolsite.settings"
        os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
        django.setup()
        refuse_other_code()
        freeze(Path(__file__).resolve().parent.parent / sys.argv[1])
        refuse_other_code()
