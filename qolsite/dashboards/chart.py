"""Where things go in the chart of a course: a band for each scale, and on it a mark for each form."""

import textwrap
from dataclasses import dataclass
from typing import NamedTuple

from qolsite.dashboards.course import Column, Row

# The ends of the axis, in a drawing that templates/dashboards/chart.html makes 730 wide.
LEFT, RIGHT = 240, 700
AXIS_HEIGHT = 26
LANE = 10
"""Each form's marks lie this much below the last one's, so that equal scores do not hide each other."""


class Mark(NamedTuple):
    shape: str
    x: int
    y: int
    in_progress: bool


class Line(NamedTuple):
    y: int
    label: str
    title: str
    basis: str
    marks: list[Mark]


class Tick(NamedTuple):
    x: int
    value: float


@dataclass
class Chart:
    low: float
    high: float
    height: int
    pitch: int
    ticks: list[Tick]
    lines: list[Line]


def _axis(row: Row) -> tuple[float, float]:
    """Scales in points share the 0-100 axis, even those that cannot reach its ends."""
    if row.low >= 0 and 50 <= row.high <= 100:
        return 0, 100
    return (row.low, row.high) if row.low < row.high else (row.low - 1, row.high + 1)


def charts(columns: list[Column], rows: list[Row]) -> list[Chart]:
    """One chart for the scales that share an upper end, as the indexes of several value sets do."""
    groups: dict[float, list[Row]] = {}
    for row in rows:
        groups.setdefault(_axis(row)[1], []).append(row)
    return [
        _chart(columns, group, min(_axis(row)[0] for row in group), high)
        for high, group in groups.items()
        if any(score and score.value is not None for row in group for score in row.scores)
    ]


def _chart(columns: list[Column], rows: list[Row], low: float, high: float) -> Chart:
    def x(value: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * (value - low) / (high - low))

    spread = LANE * (len(columns) - 1)
    qualified = any(row.scale.basis != "published" for row in rows)
    pitch = max(38 if qualified else 30, spread + 22)
    lines = []
    for place, row in enumerate(rows):
        y = AXIS_HEIGHT + place * pitch + pitch // 2
        marks = [
            Mark(shape, x(score.value), y - spread // 2 + lane * LANE, session.status == "in_progress")
            for lane, ((session, shape), score) in enumerate(zip(columns, row.scores, strict=True))
            if score and score.value is not None
        ]
        title = row.scale.title
        label = textwrap.shorten(title, 29, placeholder="…")
        basis = "" if row.scale.basis == "published" else row.scale.basis
        lines.append(Line(y, f"{title[:15]}…" if label == "…" else label, title, basis, marks))
    if low < 0 < high:
        values = [low, high] if min(-low, high) < (high - low) / 10 else [low, 0, high / 2, high]
    else:
        values = [low + (high - low) * quarter / 4 for quarter in range(5)]
    ticks = [Tick(x(value), round(value, 3)) for value in values]
    return Chart(ticks[0].value, ticks[-1].value, AXIS_HEIGHT + len(rows) * pitch, pitch, ticks, lines)
