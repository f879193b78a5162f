"""What an answer is, and which answers an item takes."""

import math
import re
import unicodedata
from collections.abc import Mapping
from enum import Enum
from typing import Any

from instruments.schema import NOT_APPLICABLE, Item

MAX_TEXT = 2000


class Missing(Enum):
    """Why there is no answer. The first two are recorded; the others follow from the form."""

    REFUSED = "refused"
    UNABLE = "unable"
    SKIPPED = "skipped"
    NOT_REACHED = "not_reached"

    @property
    def code(self) -> int:
        return _CODES[self]

    @property
    def label(self) -> str:
        return _LABELS[self]


_CODES = {Missing.NOT_REACHED: -6, Missing.REFUSED: -7, Missing.UNABLE: -8, Missing.SKIPPED: -9}
_LABELS = {
    Missing.REFUSED: "Refused",
    Missing.UNABLE: "Could not answer",
    Missing.SKIPPED: "Skipped by the logic",
    Missing.NOT_REACHED: "Not reached",
}
RECORDED = (Missing.REFUSED, Missing.UNABLE)

Answer = int | float | str | Missing | None
Answers = Mapping[str, Answer]

_NUMBER = re.compile(r"[+-]?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)")
_SNELLEN = re.compile(r"([0-9]{1,4}(?:[.,][0-9]+)?)\s*/\s*([0-9]{1,4}(?:[.,][0-9]+)?)")
_SIGNS = str.maketrans("\N{MINUS SIGN}－＋．，／\N{ARABIC DECIMAL SEPARATOR}", "--+.,/.")


class AnswerError(ValueError):
    """An answer that its item does not take. The message says what it would take."""


def is_value(answer: Answer) -> bool:
    return answer is not None and not isinstance(answer, Missing)


def _in_ascii(text: str) -> str:
    """Digits and signs as an English keyboard types them."""
    if text.isascii():
        return text
    return "".join(str(unicodedata.decimal(each, each)) for each in text.translate(_SIGNS))


def to_number(raw: Any) -> float | None:
    """A finite number from a number or from text with a decimal point or comma; otherwise None."""
    if isinstance(raw, str):
        text = _in_ascii(raw.strip())
        return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
    if isinstance(raw, int | float) and not isinstance(raw, bool) and abs(raw) < 1e15:
        return float(raw)
    return None


def number_text(value: float) -> str:
    return f"{value + 0:.6f}".rstrip("0").rstrip(".")


def clean_text(raw: Any) -> str:
    if not isinstance(raw, str):
        raise AnswerError("this should be text")
    text = re.sub("[\0\ud800-\udfff]", "", raw).replace("\r\n", "\n").strip()
    if len(text) > MAX_TEXT:
        raise AnswerError(f"the text is longer than {MAX_TEXT} characters")
    return text


def clean(item: Item, raw: Any) -> Answer:
    """The answer as it is stored, from a number or from what a person typed."""
    if type(raw) is int and raw in item.option_by_code:
        return raw
    if raw is None or raw in RECORDED:
        return raw
    if isinstance(raw, Missing) or (isinstance(raw, str) and not raw.strip()):
        return None
    if item.type == "text":
        return clean_text(raw) or None
    if item.type == "choice":
        return _code(item, raw)
    typed = _in_ascii(raw) if isinstance(raw, str) else ""
    number = _logmar(typed) if item.snellen and "/" in typed else to_number(raw)
    assert item.min is not None and item.max is not None
    whole = item.type != "decimal"
    if number is None or not item.min <= number <= item.max or (whole and not number.is_integer()):
        raise AnswerError(f"'{str(raw)[:40]}' is not {expected(item)}")
    return int(number) if whole else round(number, 6) + 0.0


def expected(item: Item) -> str:
    """What the item takes, in words."""
    if item.type == "choice":
        return f"one of the codes {', '.join(option.printed for option in item.options)}"
    if item.min is None or item.max is None:
        return "text"
    kind = "a number" if item.type == "decimal" else "a whole number"
    snellen = ", or a Snellen fraction such as 20/40 or 6/12" if item.snellen else ""
    return f"{kind} from {number_text(item.min)} to {number_text(item.max)}{snellen}"


def _code(item: Item, raw: Any) -> int:
    nine = item.option_by_code.get(NOT_APPLICABLE)
    if nine and nine.not_applicable and isinstance(raw, str) and raw.strip().upper() == "N":
        return NOT_APPLICABLE
    number = to_number(raw)
    if number is None or number not in item.option_by_code:
        raise AnswerError(f"'{str(raw)[:40]}' is not {expected(item)}")
    return int(number)


def _logmar(text: str) -> float | None:
    """Snellen as logMAR, to the two decimals that a chart resolves."""
    found = _SNELLEN.fullmatch(text.strip())
    distance, size = map(to_number, found.groups()) if found else (None, None)
    return math.floor(math.log10(size / distance) * 100 + 0.5) / 100 if distance and size else None


def describe(item: Item, answer: Answer) -> str:
    """An answer as a person reads it: the printed code with its label, or the number with its unit."""
    if answer is None:
        return ""
    if isinstance(answer, Missing):
        return answer.label
    if isinstance(answer, str):
        return answer
    if option := item.option_by_code.get(int(answer)):
        return f"{option.label} ({option.printed})" if option.label else option.printed
    return f"{number_text(answer)} {item.unit}".strip()
