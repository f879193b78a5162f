"""One benchmark's process. `running` starts it, and names the throwaway study in its environment."""

import importlib
import json
import sys
from pathlib import Path

import django
from django.conf import settings

from tests.benchmarks.frame import CannotRun


def main(name, result):
    django.setup()
    if settings.DATA_DIR.resolve() != Path(result).parent.resolve():
        sys.exit("Run benchmarks with scripts/bench, which keeps them apart from any real study.")
    from qolsite.server.startup import migrate

    migrate()
    try:
        figures = list(importlib.import_module(f"tests.benchmarks.{name}").run())
    except CannotRun as cause:
        sys.exit(str(cause))
    Path(result).write_text(json.dumps(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
