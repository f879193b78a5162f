"""Every descriptive, reliability and structure figure on the demo's data, against psychometrics.R."""

from pathlib import Path

import pytest

from instruments.analysis import describing, reliability, structure
from instruments.analysis.results import Unavailable
from instruments.scoring import item_range, scale_items, scale_range
from tests.instruments.analysis.from_points import row, table

TOLERANCE = 1e-6
# R's varimax stops when its criterion stops growing, which is a little before the loadings stop moving.
ROTATION_TOLERANCE = 1e-5


def pools(forms):
    """The structure tables of all the items, and of the longest scale."""
    longest = max(forms.instrument.scales, key=lambda scale: len(scale.items))
    found = {"all": structure.tables(forms), "longest": structure.tables(forms, longest.id)}
    return {name: tables for name, tables in found.items() if not tables[0].instead}


def for_r(forms, later):
    instrument = forms.instrument
    scales = {
        scale.id: {
            "scores": forms.scores[scale.id],
            "later": later.scores[scale.id] if later else [],
            "span": scale_range(instrument, scale),
            "own": scale.items,
            "behind": [
                name
                for name in instrument.items
                if name in scale_items(instrument, scale) and not scale.value_set
            ],
        }
        for scale in instrument.scales
    }
    return {
        "participants": forms.participants,
        "later": later.participants if later else [],
        "points": forms.points,
        "answered": forms.answered,
        "ranges": {name: item_range(instrument, name) for name in forms.points},
        "scales": scales,
        "pools": {
            name: [line["id"] for line in table(tables, "loadings").rows[:-1]]
            for name, tables in pools(forms).items()
        },
    }


@pytest.fixture(scope="module")
def cases(demo_forms, rscript):
    """For each instrument: its first visit's forms, its second's if there is one, and R's figures."""
    visits = {}
    for (name, _), forms in demo_forms.items():
        if forms.participants and forms.instrument.scales:
            visits.setdefault(name, []).append(forms)
    pairs = [(found[0], found[1] if len(found) > 1 else None) for found in visits.values()]
    source = Path(__file__).with_name("psychometrics.R").read_text("utf-8")
    in_r = rscript(source, [for_r(*pair) for pair in pairs])
    return [(*pair, figures) for pair, figures in zip(pairs, in_r, strict=True)]


def agree(ours, theirs, tolerance=TOLERANCE):
    """Where R has no figure, we have a sentence. Gives the number of figures compared."""
    found = {key: None if isinstance(ours[key], Unavailable) else ours[key] for key in theirs}
    assert found == pytest.approx(theirs, abs=tolerance), ours
    return sum(value is not None for value in theirs.values())


@pytest.mark.parametrize("kind", ["scales", "items"])
def test_descriptions_and_histograms_agree_with_r(cases, kind):
    compared = 0
    for forms, _, in_r in cases:
        found = table(describing.tables(forms), kind)
        charts = iter(found.charts)
        for line in found.rows:
            expected = dict(in_r[kind][line["id"]])
            if counts := expected.pop("counts"):
                assert next(charts).counts == counts
            compared += agree(line, expected)
    assert compared > 100


def test_internal_consistency_agrees_with_r(cases):
    compared = 0
    for forms, _, in_r in cases:
        found = reliability.tables(forms)
        for scale, expected in (in_r["consistency"] or {}).items():
            compared += agree(row(found, "reliability", scale), expected["summary"])
            for line in table(found, "item_total").rows:
                if line["scale_id"] == scale and "items" in expected:
                    compared += agree(line, expected["items"][line["id"]])
    assert compared > 300


def test_inter_item_correlations_agree_with_r(cases):
    compared = 0
    for forms, _, in_r in cases:
        for found in reliability.tables(forms):
            if found.id.startswith("inter_item"):
                expected = in_r["consistency"][found.id.split("-")[1]]["correlations"]
                for line in found.rows:
                    keys = [key for key, cell in line.items() if isinstance(cell, float)]
                    compared += agree(line, {key: expected[line["id"]][key[2:]] for key in keys})
    assert compared > 300


def test_retest_agrees_with_r(cases):
    compared = 0
    for forms, later, in_r in cases:
        if later:
            for line in table(reliability.tables(forms, later), "retest").rows:
                compared += agree(line, in_r["retest"][line["id"]])
    assert compared > 50


def test_structure_and_item_reduction_agree_with_r(cases):
    compared = 0
    for forms, _, in_r in cases:
        for name, found in pools(forms).items():
            expected = in_r["structure"][name]
            for at, line in enumerate(table(found, "eigenvalues").rows):
                agree(
                    line, {key: expected[key][at] for key in ("eigenvalue", "variance_pct", "cumulative_pct")}
                )
            agree(table(found, "loadings").rows[-1], expected["shares"], ROTATION_TOLERANCE)
            for item, loadings in expected["loadings"].items():
                compared += agree(row(found, "loadings", item), loadings, ROTATION_TOLERANCE)
                largest = max(abs(value) for key, value in loadings.items() if key != "communality")
                agree(row(found, "item_reduction", item), {"loading": largest}, ROTATION_TOLERANCE)
                agree(row(found, "item_reduction", item), expected["reduction"][item])
    assert compared > 300
