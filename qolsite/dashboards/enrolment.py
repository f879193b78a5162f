"""Enrolment over time: the periods, and the bars that draw them."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

MOST_PERIODS = 12
WIDTH, FLOOR, TALLEST = 730, 170, 145


class Period(NamedTuple):
    label: str
    first: date
    last: date
    enrolled: int
    so_far: int


class Bar(NamedTuple):
    period: Period
    x: int
    width: int
    top: int


def _first_day(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)


def periods(by_month: Mapping[str, int]) -> list[Period]:
    """From counts by "2026-02": months, or quarters, or years, whichever first fits the chart."""
    if not by_month:
        return []
    counts = {int(month[:4]) * 12 + int(month[5:]) - 1: count for month, count in by_month.items()}
    low, high = min(counts), max(counts)
    step = next(n for n in (1, 3, *range(12, 12000, 12)) if high // n - low // n < MOST_PERIODS)
    found, so_far = [], 0
    for start in range(low - low % step, high + 1, step):
        first, last = _first_day(start), _first_day(start + step) - timedelta(1)
        labels = {1: f"{first:%b %Y}", 3: f"Q{last.month // 3} {first.year}", 12: str(first.year)}
        enrolled = sum(counts.get(month, 0) for month in range(start, start + step))
        so_far += enrolled
        found.append(Period(labels.get(step, f"{first.year}–{last:%y}"), first, last, enrolled, so_far))
    return found


def bars(shown: list[Period]) -> list[Bar]:
    pitch = WIDTH // max(len(shown), 1)
    most = max((period.enrolled for period in shown), default=0)
    return [
        Bar(
            period, pitch * place + pitch // 2, min(pitch - 14, 70), FLOOR - TALLEST * period.enrolled // most
        )
        for place, period in enumerate(shown)
    ]
