"""A streamed look at a workbook before calamine loads it.

calamine holds a sheet as a full rectangle, so two far-apart cells in a tiny file would use up all memory.
It also gives error cells as empty, and 001017 as 1017 where a number format supplies the zeros.
"""

import io
import re
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

from instruments.tables import limits

Attributes = dict[str, str]


class Survey:
    def __init__(self, content: bytes) -> None:
        self.archive = ZipFile(io.BytesIO(content))
        members = self.archive.infolist()
        self.members = {member.filename.replace("\\", "/").lower(): member for member in members}
        allowed = min(limits.MAX_UNPACKED, max(limits.ANY_PACKING, limits.MAX_PACKING * len(content)))
        if (unpacked := sum(member.file_size for member in members)) > allowed:
            raise limits.over_limit(
                f"The workbook unpacks to {unpacked // limits.MB:,} MB",
                f"{allowed // limits.MB} MB for a file of this size",
            )
        # The sizes are the file's own claim. A part that is longer than it says fails its checksum.
        if self.archive.testzip():
            raise ValueError("wrong checksum")
        self.paths = self._sheet_paths()
        self.digits_by_style = self._zero_padded_styles()
        self.text_sizes = self._shared_text_sizes()

    def sheet(self, name: str) -> "SheetSurvey":
        found = SheetSurvey(self.digits_by_style, self.text_sizes)
        self._walk(self.paths[name], found.start, found.text)
        found.check_size()
        return found

    def _walk(
        self, path: str, start: Callable[[str, Attributes], None], text: Callable[[str], None] | None = None
    ) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        with self.archive.open(self.members[path.lower()]) as part:
            while chunk := part.read(limits.MB):
                parser.Parse(chunk, False)
        parser.Parse(b"", True)

    def _elements(self, path: str, *names: str) -> list[tuple[str, Attributes]]:
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if _local(tag) in names:
                found.append((_local(tag), {_local(key): value for key, value in attributes.items()}))

        if path in self.members:
            self._walk(path, start)
        return found

    def _sheet_paths(self) -> dict[str, str]:
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link["Id"]: link["Target"].removeprefix("/").removeprefix("xl/") for _, link in links}
        sheets = self._elements("xl/workbook.xml", "sheet")
        if not sheets:
            raise ValueError("no sheets")
        return {sheet["name"]: f"xl/{targets.get(sheet['id'])}" for _, sheet in sheets}

    def _zero_padded_styles(self) -> dict[str, int]:
        digits: dict[str, int] = {}
        styles: list[int] = []
        for name, attributes in self._elements("xl/styles.xml", "numFmt", "cellXfs", "xf"):
            if name == "cellXfs":
                styles = []
            elif name == "xf":
                styles.append(digits.get(attributes.get("numFmtId", ""), 0))
            elif re.fullmatch("0{2,30}", attributes.get("formatCode", "")):
                digits[attributes["numFmtId"]] = len(attributes["formatCode"])
        return {str(style): width for style, width in enumerate(styles) if width}

    def _shared_text_sizes(self) -> list[int]:
        sizes = [0]

        def start(tag: str, attributes: Attributes) -> None:
            if _local(tag) == "si":
                sizes.append(0)
            elif _local(tag) == "sst" and int(attributes.get("uniqueCount") or 0) > limits.MAX_CELLS:
                raise ValueError("impossible count of texts")

        def text(part: str) -> None:
            sizes[-1] += len(part)

        if "xl/sharedstrings.xml" in self.members:
            self._walk("xl/sharedstrings.xml", start, text)
        return sizes[1:]


class SheetSurvey:
    def __init__(self, digits_by_style: dict[str, int], text_sizes: list[int]) -> None:
        self.digits_by_style, self.text_sizes = digits_by_style, text_sizes
        self.errors: dict[tuple[int, int], str] = {}
        self.padded: dict[tuple[int, int], int] = {}
        self.row = self.column = self.height = self.width = self.filled = self.text_size = 0
        self.cell: Attributes = {}
        self.in_value = False

    def start(self, tag: str, attributes: Attributes) -> None:
        name = _local(tag)
        self.in_value = name == "v"
        if name == "c":
            self.cell = attributes
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self.row, self.column = int(place[len(letters) :]), _column_number(letters)
            else:
                self.column += 1
        elif name == "row":
            self.row, self.column = int(attributes.get("r") or self.row + 1), 0
        elif name in ("v", "is"):
            self.filled += 1
            if self.row > self.height or self.column > self.width:
                self.height, self.width = max(self.row, self.height), max(self.column, self.width)
                if self.height > limits.MAX_ROWS + limits.MAX_TITLE_ROWS + 1:
                    raise limits.too_many_rows()
                limits.check_area(self.height, self.width)

    def text(self, value: str) -> None:
        if not self.in_value or value.isspace():
            return
        kind = self.cell.get("t", "n")
        if kind == "s":
            self.text_size += self.text_sizes[int(value)]
        elif kind == "e":
            self.errors[self.row - 1, self.column - 1] = value
        elif kind == "n" and (digits := self.digits_by_style.get(self.cell.get("s", ""))):
            self.padded[self.row - 1, self.column - 1] = digits

    def check_size(self) -> None:
        if self.text_size > limits.MAX_UNPACKED:
            raise limits.over_limit(
                "The workbook holds too much text", f"{limits.MAX_UNPACKED // limits.MB} MB"
            )
        if self.height * self.width - self.filled > max(limits.MAX_EMPTY_CELLS, 20 * self.filled):
            raise limits.over_limit(
                f"A sheet has a few cells spread over {self.height:,} rows and {self.width:,} columns",
                f"{limits.MAX_EMPTY_CELLS:,} empty cells",
            )


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@lru_cache(maxsize=limits.MAX_COLUMNS)
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,7}", letters):
        raise ValueError("not a cell's address")
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError("a workbook declares no entities")
