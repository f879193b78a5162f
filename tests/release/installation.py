"""A frozen study under today's code, reached only through the `qolsite` command."""

import json
from pathlib import Path

from tests.reference import ROOT
from tests.server.launching import Serving, qolsite

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/public.json"))


def read_json(path):
    return json.loads(path.read_bytes())


class Installation:
    def __init__(self, folder, database_url=""):
        self.folder, self.data = folder, folder / "data"
        self.environment = {
            "QOLSITE_DATA_DIR": str(self.data),
            "DATABASE_URL": database_url,
            "PYTHONPATH": str(ROOT),
        }

    def run(self, *arguments):
        done = qolsite(*arguments, **self.environment)
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    def serving(self):
        return Serving(self.folder, **self.environment)

    def read(self, function, name):
        """Run a function of freeze/readings.py, and give the path that it wrote."""
        path = self.folder / name
        program = (
            "from pathlib import Path; from tests.release.freeze import readings; "
            f"readings.{function}(Path({str(path)!r}))"
        )
        self.run("shell", "--no-imports", "-c", program)
        return path

    def forms(self):
        return read_json(self.read("write_study", "study.json"))["forms"]
