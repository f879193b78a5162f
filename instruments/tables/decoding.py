"""From bytes to text. Nothing is guessed from letter frequencies, which corrupts short files."""

import codecs
import re

from instruments.tables.errors import CellProblem, TableError, printable

FALLBACK = "cp1252"
NOT_A_TABLE = "The file is not a CSV, TSV or xlsx table. Save it in one of these formats."

# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NEVER_IN_TEXT = re.compile("[\0\ud800-\udfff]")
# Accented letters and curly quotes in UTF-8. With these, a file is UTF-8 with a stray byte, not cp1252.
_UTF8_LETTERS = re.compile(rb"\xc3[\xa1-\xbf]|\xe2\x80[\x90-\xa6]")
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, with plain line ends, and the encoding that it was in."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    stated = marked or encoding or _unmarked_utf16(content[:2000])
    if not stated and (len(_CONTROLS.findall(content[:2000])) > 5 or content.startswith(b"%PDF-")):
        raise TableError(NOT_A_TABLE)
    try:
        text, used = _decoded(content, stated or "utf-8"), stated or "utf-8"
    except TableError:
        if stated or _UTF8_LETTERS.search(content):
            raise
        text, used = _decoded(content, FALLBACK), FALLBACK
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if found := _NEVER_IN_TEXT.search(text):
        message = f"this is binary data, not text in {used}. {NOT_A_TABLE}"
        raise TableError([CellProblem(text.count("\n", 0, found.start()) + 1, "", message)])
    return text, used


def _unmarked_utf16(start: bytes) -> str | None:
    """Commas, digits and Latin letters have a zero in every second byte."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) <= len(start) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decoded(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        message = (
            f"the text is not in {encoding}. Name the file's encoding with --encoding, "
            "or save the file again as UTF-8."
        )
        raise TableError([CellProblem(content.count(b"\n", 0, error.start) + 1, "", message)]) from None
    except (LookupError, ValueError):
        raise TableError(
            f"'{printable(encoding)}' is not a known text encoding. Examples: utf-8, cp1250, shift_jis."
        ) from None
