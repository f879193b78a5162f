"""Finds the benchmarks, runs each apart from any real study, and judges their figures."""

import argparse
import ast
import contextlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.frame import CannotRun, Figure, say
from tests.benchmarks.frame.postgresql import throwaway_postgresql

FOLDER = Path(__file__).resolve().parent.parent
ROOT = FOLDER.parent.parent


def discover():
    """Each benchmark's databases. The source is read, since importing it would need a study."""
    found = {}
    for path in sorted(FOLDER.glob("[!_]*.py")):
        found[path.stem] = ["sqlite"]
        for statement in ast.parse(path.read_bytes()).body:
            if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == "DATABASES":
                found[path.stem] = ast.literal_eval(statement.value)
    return found


def environment(folder, database_url):
    """Nothing that leads to the user's own study is passed on."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if name == "QOLSITE_CHROMIUM" or not name.startswith(("QOLSITE_", "PG"))
    }
    return kept | {
        "DJANGO_SETTINGS_MODULE": "tests.settings",
        "DJANGO_ALLOW_ASYNC_UNSAFE": "1",
        "QOLSITE_TEST_SERVER": "1",
        "QOLSITE_DATA_DIR": folder,
        "DATABASE_URL": database_url,
    }


def measure(name, database):
    started = {"sqlite": lambda: contextlib.nullcontext(""), "postgresql": throwaway_postgresql}[database]
    with tempfile.TemporaryDirectory(prefix="qolsite-bench-") as folder, started() as url:
        result = Path(folder) / "figures.json"
        command = [sys.executable, "-m", "tests.benchmarks.frame.child", name, str(result)]
        subprocess.run(command, cwd=ROOT, env=environment(folder, url), stdout=sys.stderr, check=False)
        if not result.exists():
            raise CannotRun("It failed; the cause is above.")
        figures = [Figure(*row) for row in json.loads(result.read_text())]
    if not figures:
        raise CannotRun("It measured nothing.")
    return figures


def holds(figure):
    return figure.value <= figure.limit


def main(arguments=None):
    benchmarks = discover()
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description="Status 1: a figure is over its limit. 2: a benchmark did not run."
    )
    parser.add_argument("--json", action="store_true", help="print a list of {name, value, limit}")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"by default all: {', '.join(benchmarks)}")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.names if name not in benchmarks]:
        parser.error(f"There is no benchmark {unknown[0]}. Choose from {', '.join(benchmarks)}.")
    figures, not_run = [], []
    for name in options.names or benchmarks:
        for database in benchmarks[name]:
            say(f"{name} on {database}")
            suffix = f"_{database}" if len(benchmarks[name]) > 1 else ""
            try:
                figures += [figure._replace(name=figure.name + suffix) for figure in measure(name, database)]
            except CannotRun as cause:
                not_run.append(f"NOT RUN: {name} on {database}. {cause}")
    if options.json:
        print(json.dumps([figure._asdict() for figure in figures], indent=2))
    else:
        for figure in figures:
            verdict = "ok" if holds(figure) else "OVER"
            print(f"{figure.name:<50}{figure.value:>10.2f}  limit {figure.limit:>8.2f}  {verdict}")
    for line in not_run:
        say(line)
    return 1 if not all(map(holds, figures)) else 2 if not_run else 0
