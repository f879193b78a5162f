"""The folder that holds a study's SQLite file and secret key."""

import contextlib
import functools
import os
import secrets
import tempfile
from pathlib import Path

import platformdirs


def default(name: str) -> Path:
    return platformdirs.user_data_path("qolsite", appauthor=False) / name


def chosen() -> Path:
    return Path(os.environ.get("QOLSITE_DATA_DIR") or default("study")).expanduser().resolve()


def create(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)


def write_private(path: Path, content: bytes) -> None:
    """Write a file whole or not at all, readable by its owner alone."""
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    Path(file.name).replace(path)


@functools.cache
def secret_key(folder: Path) -> str:
    """The folder's key, made on first use. Of processes that start together, the first one's stands."""
    path = folder / "secret_key"
    if not path.exists():
        create(folder)
        draft = folder / f"secret_key.{secrets.token_hex(8)}"
        write_private(draft, secrets.token_urlsafe(50).encode())
        try:
            with contextlib.suppress(FileExistsError):
                os.link(draft, path)
        except OSError:  # This file system has no hard links.
            draft.replace(path)
        draft.unlink(missing_ok=True)
    return path.read_text().strip()
