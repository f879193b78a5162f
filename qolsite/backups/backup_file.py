"""The backup's format: lines of JSON in gzip, as docs/backups.md describes it.

Every later release must read what this one writes, so a change needs a new VERSION and must keep this reader.
"""

import gzip
import hashlib
import json
import zlib
from base64 import b64encode
from collections import deque
from collections.abc import Iterable, Iterator
from datetime import date, time
from decimal import Decimal
from pathlib import Path
from typing import IO, Any
from uuid import UUID

from qolsite.base.refusal import Refusal

FORMAT = "qolsite backup"
VERSION = 1
OPENING = f'{{"format":"{FORMAT}",'.encode()
ENDING = b'{"sha256":'


def write(file: IO[bytes], head: dict[str, Any], records: Iterable[Any]) -> None:
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    checksum = hashlib.sha256()
    with gzip.GzipFile(filename="", mode="wb", fileobj=file, compresslevel=6) as packed:
        for part in ([{"format": FORMAT, "version": VERSION, **head}], records):
            for record in part:
                line = encode(record).encode() + b"\n"
                checksum.update(line)
                packed.write(line)
        packed.write(_last_line(checksum.hexdigest()))


def _as_text(value: Any) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    if isinstance(value, UUID | Decimal):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def _last_line(checksum: str) -> bytes:
    return ENDING + f'"{checksum}"}}\n'.encode()


def check(path: Path) -> dict[str, Any]:
    """Read the whole file, and give its first record if it is sound."""
    lines = _lines(path)
    first = next(lines)
    deque(lines, maxlen=0)
    head: dict[str, Any] = json.loads(first)
    return head


def read(path: Path) -> Iterator[Any]:
    """The records after the first. Damage shows only at the end, so keep nothing until then."""
    lines = _lines(path)
    next(lines)
    return map(json.loads, lines)


def _lines(path: Path) -> Iterator[bytes]:
    if not path.is_file():
        raise Refusal(f"There is no file {path}.")
    checksum = hashlib.sha256()
    try:
        with gzip.open(path) as packed:
            if packed.read(len(OPENING)) != OPENING:
                raise ValueError("it does not begin as a backup does")
            line = OPENING + packed.readline()
            if (version := json.loads(line).get("version")) != VERSION:
                raise Refusal(
                    f"{path} is from a newer release of qolsite: its format is version {version}, "
                    f"and this release reads version {VERSION}. Upgrade qolsite first."
                )
            while line and not line.startswith(ENDING):
                checksum.update(line)
                yield line
                line = packed.readline()
            if line != _last_line(checksum.hexdigest()) or packed.read(1):
                raise ValueError("its checksum does not match")
    except (gzip.BadGzipFile, zlib.error, EOFError, ValueError) as error:
        raise Refusal(f"{path} is damaged, or is not a backup of qolsite: {error}.") from None
