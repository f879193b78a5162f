"""How text and scores are written into a CSV."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

# Apostrophes that are there already get one more, so that reading can always take exactly one away.
_LIKE_A_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?")
_FOUR_DECIMALS = Decimal("0.0001")
_HALVES_UP = Context(prec=60, rounding=ROUND_HALF_UP)


def spreadsheet_safe(text: str) -> str:
    """Text that starts like a formula gets an apostrophe in front. A negative number stays a number."""
    return f"'{text}" if _LIKE_A_FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def from_spreadsheet_safe(text: str) -> str:
    """The text as it was before `spreadsheet_safe`."""
    return text[1:] if text.startswith("'") and _LIKE_A_FORMULA.match(text, 1) else text


def score_text(value: float | None) -> str:
    """Four decimals, with halves rounded away from zero as a spreadsheet does. No score is no text."""
    if value is None:
        return ""
    # Ten decimals first: a half that floating point holds as 0.00004999... is still a half.
    rounded = _HALVES_UP.quantize(Decimal(f"{value:.10f}"), _FOUR_DECIMALS)
    return str(rounded or abs(rounded))
