"""Where the marks of each plot go. The templates of the same names draw them."""

import math
from textwrap import shorten
from typing import Any

from instruments.analysis.results import Forest, Histogram, Scree

PITCH = 28
WIDEST_ODDS = 1024


def drawn(chart: Histogram | Scree | Forest) -> dict[str, Any]:
    if isinstance(chart, Histogram):
        places = _histogram(chart)
    else:
        places = _scree(chart) if isinstance(chart, Scree) else _forest(chart)
    return {"template": f"analysis/{type(chart).__name__.lower()}.html", "title": chart.title, **places}


def _histogram(chart: Histogram) -> dict[str, Any]:
    left, width, base, height = 40, 180, 92, 80
    most, step = max(chart.counts, default=0), width / max(len(chart.counts), 1)
    bars = "".join(
        f"M{left + place * step + 0.5:.1f} {base}v{-height * count / most:.1f}h{step - 1:.1f}V{base}Z"
        for place, count in enumerate(chart.counts)
        if count
    )
    return {"bars": bars, "most": most, "counts": chart.counts, "edges": chart.edges}


def _scree(chart: Scree) -> dict[str, Any]:
    values = chart.eigenvalues
    step = math.ceil(max([*values, 1]) / 5)
    top = step * math.ceil(max([*values, 1]) / step)

    def y(value: float) -> int:
        return round(230 - 215 * value / top)

    points = [(round(50 + 660 * (place + 0.5) / len(values)), y(value)) for place, value in enumerate(values)]
    every = max(math.ceil(len(values) / 20), 1)
    return {
        "points": points,
        "one": y(1),
        "levels": [(y(value), value) for value in range(0, top + 1, step)],
        "ticks": [(x, number) for number, (x, _) in enumerate(points, 1)][::every],
    }


def _forest(chart: Forest) -> dict[str, Any]:
    """On a log scale. An interval that runs past the axis ends in an arrow."""

    def power(odds: float) -> float:
        return math.log2(min(max(odds, 1 / WIDEST_ODDS), WIDEST_ODDS))

    low = math.floor(min([-1, *(power(row[2]) for row in chart.rows)]))
    high = math.ceil(max([1, *(power(row[3]) for row in chart.rows)]))

    def x(odds: float) -> int:
        return round(290 + 410 * (power(odds) - low) / (high - low))

    rows = [
        {
            "y": 20 + PITCH * place,
            "label": shorten(label, 38, placeholder="…"),
            "title": label,
            "at": x(odds),
            "start": x(lower),
            "end": x(upper),
            "runs_below": lower < 1 / WIDEST_ODDS,
            "runs_above": upper > WIDEST_ODDS,
        }
        for place, (label, odds, lower, upper) in enumerate(chart.rows)
    ]
    every = math.ceil((high - low) / 7)
    ticks = [(x(2.0**n), f"{2.0**n:.4g}") for n in range(low, high + 1) if n % every == 0]
    base = 10 + PITCH * len(rows)
    return {"rows": rows, "ticks": ticks, "one": x(1), "base": base, "height": base + 50}
