"""Writing a file so that it is either complete or as it was before."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from qolsite.base.refusal import Refusal


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """Only its owner can read the file, since it holds health data."""
    try:
        if path.exists() and not path.is_file():
            # A pipe or a device cannot be replaced, and a folder fails here before any work is done.
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        handle, draft = tempfile.mkstemp(dir=target.parent, prefix=".qolsite-", suffix=".part")
        try:
            with os.fdopen(handle, "wb") as file:
                yield file
                file.flush()
                os.fsync(handle)
            Path(draft).replace(target)
        finally:
            Path(draft).unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror or error}.") from error
