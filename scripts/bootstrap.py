"""Makes .venv, installs qolsite in it and runs a task. On Windows: py scripts\\bootstrap.py start --demo

This uses the standard library alone, and syntax that an old Python can read far enough to say so.
"""

from __future__ import annotations

import contextlib
import hashlib
import importlib.util
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
STAMP = VENV / "installed"
UNFINISHED = VENV / "unfinished"
LOCK = VENV / "install.lock"

TASKS = {
    # The extra that a task needs, and Python's arguments.
    "start": ("", ["-P", "-m", "qolsite", "serve"]),
    "test": (
        "[dev]",
        ["-m", "pytest", "-n", "auto", "--maxprocesses", "8", "--dist", "loadfile", "--no-loadscope-reorder"],
    ),
    "bench": ("[dev]", ["-m", "tests.benchmarks"]),
    "screenshots": ("[dev]", ["-m", "tests.screenshots"]),
    "install": ("[dev]", ["-P", "-m", "qolsite", "--version"]),
}

FIND_BROWSER = """
from playwright.sync_api import sync_playwright
from tests.servers import find_chromium
with sync_playwright() as playwright:
    found = find_chromium(playwright)
raise SystemExit(found is None)
"""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.run(command, cwd=ROOT, stdout=output, stderr=output).returncode == 0
    except OSError:
        return False


def fingerprint() -> str:
    """Changes with what is to be installed, and when the checkout moves."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "requirements.lock"))
    return hashlib.sha256(wanted + os.fsencode(ROOT)).hexdigest()


def is_installed(extra: str) -> bool:
    stamps = {fingerprint() + extra, fingerprint() + "[dev]"}
    return STAMP.exists() and STAMP.read_text() in stamps and Path(PYTHON).exists()


def make_environment() -> None:
    if not all(map(importlib.util.find_spec, ["venv", "ensurepip"])):
        sys.exit("This Python has no venv module. On Debian or Ubuntu: sudo apt install python3-venv")
    for path in VENV.iterdir():
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        elif path not in (LOCK, UNFINISHED):
            path.unlink()
    if not succeeds(sys.executable, "-m", "venv", str(VENV)):
        sys.exit(f"{VENV} could not be made; the cause is above.")


def install(extra: str) -> None:
    say(f"Installing into {VENV}. This is needed once, and after an update.")
    # pip takes a half-written package for a whole one, so an interrupted install begins again.
    is_sound = not UNFINISHED.exists() and succeeds(PYTHON, "-m", "pip", "--version", quiet=True)
    STAMP.unlink(missing_ok=True)
    UNFINISHED.touch()
    if not is_sound:
        make_environment()
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not succeeds(*pip, "--constraint", "requirements.lock", "--editable", f".{extra}"):
        sys.exit("The install failed; the cause is above. Check the internet connection and try again.")
    UNFINISHED.unlink()
    STAMP.write_text(fingerprint() + extra)


def install_if_needed(extra: str) -> None:
    if is_installed(extra):
        return
    VENV.mkdir(exist_ok=True)
    # SQLite is the standard library's one file lock that works everywhere and ends with its process.
    with contextlib.closing(sqlite3.connect(LOCK, timeout=3600)) as lock:
        lock.execute("PRAGMA journal_mode=OFF")
        lock.execute("BEGIN EXCLUSIVE")
        if not is_installed(extra):
            install(extra)


def get_browser() -> None:
    if succeeds(PYTHON, "-c", FIND_BROWSER, quiet=True):
        return
    say("No Chromium was found, so Playwright will download one.")
    if not succeeds(PYTHON, "-m", "playwright", "install", "--no-shell", "chromium"):
        say(
            "The download failed, so the browser tests will be skipped; the summary lists them. "
            "Install Chromium, or name one with QOLSITE_CHROMIUM."
        )


def become(command: list[str]) -> NoReturn:
    if os.name == "nt":
        # Windows cannot replace a process. Ctrl-C reaches the child too, which decides when to end.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def main(task: str = "", *arguments: str) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"qolsite needs Python 3.11 or newer; this is {sys.version.split()[0]}. See python.org.")
    if task not in TASKS:
        sys.exit(f"Usage: bootstrap.py {'|'.join(TASKS)} [ARGUMENTS]")
    extra, command = TASKS[task]
    install_if_needed(extra)
    if task == "test":
        # The tests start Python some hundred times, and each would compile all that it imports.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        if "--quick" not in arguments:
            get_browser()
    if task != "start":
        os.chdir(ROOT)
    become([PYTHON, *command, *arguments])


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
    except (OSError, sqlite3.Error) as error:
        sys.exit(f"qolsite cannot be installed in {VENV}: {error}")
