"""The wide table as an SPSS or a Stata file, with labels and declared missing values."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from qolsite.exports.formats.codebook import REASONS
from qolsite.exports.variables import Table, Variable

STATA_LETTERS = dict(zip(REASONS, "abcd", strict=True))
SPSS_KEYWORDS = "all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with"
STATA_KEYWORDS = "byte|double|float|if|in|int|long|strl|str[0-9]+|using|with"
SPSS_FORMATS = {"choice": "F8.0", "integer": "F8.0", "decimal": "F10.2", "score": "F10.4"}


def write_sav(path: Path, table: Table, title: str) -> None:
    import pyreadstat

    variables = _renamed(table.variables, SPSS_KEYWORDS, 64)
    coded = [each for each in variables if each.is_item and each.kind != "text"]
    reasons = {reason.code: reason.label for reason in REASONS}
    pyreadstat.write_sav(
        _frame(Table(variables, table.rows), {}),
        path,
        file_label=clipped(title, 64),
        column_labels=[clipped(each.label, 255) for each in variables],
        variable_value_labels={each.name: reasons | _value_labels(each, 120) for each in coded},
        # SPSS takes three single values at most, but also a range.
        missing_ranges={each.name: [{"lo": min(reasons), "hi": max(reasons)}] for each in coded},
        variable_format={
            each.name: SPSS_FORMATS[each.kind] for each in variables if each.kind in SPSS_FORMATS
        },
        variable_measure={e.name: "nominal" if e.kind in ("text", "choice") else "scale" for e in variables},
        row_compress=True,
    )


def write_dta(path: Path, table: Table, title: str) -> None:
    import pyreadstat

    variables = _renamed(table.variables, STATA_KEYWORDS, 32)
    coded = [each for each in variables if each.is_item and each.kind != "text"]
    reasons: dict[Any, str] = {letter: reason.label for reason, letter in STATA_LETTERS.items()}
    pyreadstat.write_dta(
        _frame(Table(variables, table.rows), {str(r.code): letter for r, letter in STATA_LETTERS.items()}),
        path,
        version=14,
        file_label=clipped(title, 80),
        column_labels=[clipped(each.label, 80) for each in variables],
        variable_value_labels={each.name: _value_labels(each, 32_000) | reasons for each in coded},
        missing_user_values={each.name: list(reasons) for each in coded},
    )


def clipped(text: str, size: int) -> str:
    """One line of at most so many bytes. The middle goes, since questions often differ only at the end."""
    whole = " ".join(text.replace("\0", "").split()).encode()
    if len(whole) <= size:
        return whole.decode()
    head = size // 4
    return f"{whole[:head].decode(errors='ignore')}...{whole[head + 3 - size :].decode(errors='ignore')}"


def _value_labels(variable: Variable, size: int) -> dict[Any, str]:
    return {code: clipped(label, size) for code, label in variable.options.items() if label}


def _renamed(variables: list[Variable], keywords: str, size: int) -> list[Variable]:
    """A name that the format allows stays. Another gets the nearest that is free."""
    allowed = re.compile(rf"(?!(?:{keywords})$)\w{{1,{size}}}")
    taken = {each.name for each in variables}
    renamed = []
    for variable in variables:
        name = variable.name
        if not allowed.fullmatch(name):
            stem, _, suffix = name.partition(".")
            endings = (f"_{suffix.replace('.', '_')}{count or ''}" for count in range(len(variables) + 1))
            name = next(n for end in endings if (n := stem[: size - len(end)] + end) not in taken)
            taken.add(name)
        renamed.append(replace(variable, name=name))
    return renamed


def _frame(table: Table, letters: Mapping[str, str]) -> Any:
    import pandas

    # Cached, so that a million cells share a few objects.
    @lru_cache(4096)
    def number(cell: Any) -> float | str:
        return math.nan if cell is None or cell == "" else letters.get(cell) or float(cell)

    def text(cell: Any) -> str:
        return "" if cell is None else str(cell)

    readers = [{"text": text, "date": lambda day: day}.get(each.kind, number) for each in table.variables]
    columns: list[list[Any]] = [[] for _ in readers]
    for cells in table.rows:
        for column, read, cell in zip(columns, readers, cells, strict=True):
            column.append(read(cell))
    series = {}
    for variable, column in zip(table.variables, columns, strict=True):
        plain = variable.kind not in ("text", "date") and not any(type(cell) is str for cell in column)
        series[variable.name] = pandas.Series(column, dtype=float if plain else object)
        column.clear()
    return pandas.DataFrame(series, copy=False)
