import numpy as np
import pytest

from instruments import load
from instruments.analysis.agreement import intraclass
from instruments.analysis.reliability import tables
from tests.instruments.analysis.from_points import from_answers, one_scale, row, table
from tests.reference import reference_rows

SAQ_ITEMS = [f"Question_{number:02}" for number in (1, 4, 5, 6, 7, 8, 10)]
KEYS = {
    "alpha": "alpha",
    "item_rest_r": "item_rest",
    "alpha_if_dropped": "alpha_if_dropped",
    "mean_interitem_r": "inter_item_mean",
    "split_half_guttman_odd_even": "split_half",
}


def answers(name, items):
    return [[float(line[item]) for item in items] for line in reference_rows(f"{name}.csv")]


def test_jasps_figures_are_reproduced():
    items = {"jasp_saq": SAQ_ITEMS, "jasp_asrm": [f"asrm_{number}" for number in range(1, 6)]}
    found = {name: tables(one_scale(answers(name, items[name]))) for name in items}
    expected = reference_rows("jasp_expected.csv")
    assert {line["statistic"] for line in expected} == set(KEYS)
    for line in expected:
        if line["items"] in SAQ_ITEMS:
            cells = row(found[line["dataset"]], "item_total", f"q{SAQ_ITEMS.index(line['items']) + 1}")
        else:
            cells = row(found[line["dataset"]], "reliability", "all")
        assert cells[KEYS[line["statistic"]]] == pytest.approx(float(line["expected"]), abs=1e-12), line


def test_shrout_and_fleiss_six_intraclass_correlations_are_reproduced():
    ratings = np.array(answers("shrout_fleiss", ["J1", "J2", "J3", "J4"]))
    expected = reference_rows("shrout_fleiss_expected.csv")
    assert len(expected) == 6
    for line in expected:
        found = intraclass(ratings, int(line["type"][3]), averaged=line["type"].endswith("k"))
        rounded = [round(value, digits) for value, digits in zip(found, (2, 2, 2, 1, 0, 0), strict=True)]
        assert rounded == [float(line[key]) for key in ("icc", "ci_low", "ci_high", "F", "df1", "df2")]


def test_alpha_rests_on_the_forms_with_every_item_scored():
    found = row(tables(one_scale([[1, 1], [2, 3], [3, 2], [90, None]])), "reliability", "all")
    # Each item's variance is 1 and their total's is 3.
    assert (found["n"], found["alpha"]) == (3, pytest.approx(2 * (1 - 2 / 3)))


def test_an_item_that_does_not_vary_gets_a_sentence_and_the_others_their_figures():
    found = tables(one_scale([[1, 1, 100 / 3], [2, 3, 100 / 3], [3, 2, 100 / 3]]))
    assert str(row(found, "item_total", "q3")["item_rest"]) == "This item does not vary."
    assert row(found, "item_total", "q1")["item_rest"] == pytest.approx(0.5)
    assert row(found, "reliability", "all")["alpha"] == pytest.approx(1.5 * (1 - 2 / 3))
    assert table(found, "inter_item-all").method.endswith("do not vary: 3.")


def test_items_that_always_add_up_to_the_same_have_no_alpha():
    found = tables(one_scale([[share / 7, 100 - share / 7] for share in (100, 200, 600)]))
    assert str(row(found, "reliability", "all")["alpha"]) == "The total of the items does not vary."


@pytest.mark.parametrize(
    ("name", "scale", "words"),
    [
        ("eq5d3l", "eq5d_uk", "value set"),
        ("eq5d3l", "eq_vas", "one item"),
        ("nos10", "nos10", "Fewer than 3"),
    ],
)
def test_a_scale_without_an_alpha_says_why(name, scale, words):
    assert words in str(row(tables(from_answers(load(name), [])), "reliability", scale)["alpha"])


def test_a_scale_of_scales_uses_the_items_behind_it_and_says_so():
    forms = from_answers(load("vfq25"), [{}] * 5)
    forms.points = dict.fromkeys(forms.points, np.arange(5.0))
    found = tables(forms)
    composite = row(found, "reliability", "composite")
    assert (composite["items"], composite["alpha"]) == (25, pytest.approx(1))
    assert "the items behind them are used" in table(found, "reliability").method


def test_a_long_scales_correlations_are_split_to_fit_the_page_with_each_pair_once():
    found = tables(one_scale(np.random.default_rng(1).random((20, 26))))
    parts = [each for each in found if each.id.startswith("inter_item")]
    assert [len(part.columns) - 1 for part in parts] == [12, 12, 1]
    cells = [cell for part in parts for line in part.rows for cell in line.values()]
    assert sum(isinstance(cell, float) for cell in cells) == 26 * 25 / 2


def test_retest_matches_participants_and_counts_a_shift_against_agreement():
    first = one_scale([[10], [20], [30], [99], [5]], participants=["a", "b", "c", "d", "e"])
    second = one_scale([[40], [0], [20], [30], [None]], participants=["c", "z", "a", "b", "e"])
    found = row(tables(first, second), "retest", "all")
    # The mean squares are 200 between participants, 150 between visits and 0 left over.
    assert [found[key] for key in ("n", "r", "icc")] == pytest.approx([3, 1, 200 / (200 + 2 * 150 / 3)])


def test_identical_visits_agree_fully_and_have_no_interval():
    forms = one_scale([[10], [20], [100 / 3]])
    found = row(tables(forms, forms), "retest", "all")
    assert (found["icc"], str(found["icc_low"])) == (pytest.approx(1), "No score changed.")


def test_visits_with_nobody_in_common_say_so():
    found = tables(one_scale([[1]], participants=["a"]), one_scale([[1]], participants=["b"]))
    assert table(found, "retest").instead == "No participant has a form at both visits."
