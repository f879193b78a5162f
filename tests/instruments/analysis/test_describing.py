import pytest

from instruments import load
from instruments.analysis.describing import tables
from tests.instruments.analysis.from_points import from_answers, one_scale, row, table


def sheet(instrument, end):
    """The answer to every item that gives its fewest or its most points."""
    scored = {
        name: {code: points for code, points in item.points.items() if points is not None}
        for name, item in instrument.items.items()
    }
    return {name: end(points, key=points.get) for name, points in scored.items() if points}


def test_a_scale_is_described_on_the_forms_that_have_a_score():
    found = row(tables(one_scale([[0], [25], [100], [100], [None]])), "scales", "all")
    expected = {"n": 4, "missing_pct": 20, "mean": 56.25, "sd": (7968.75 / 3) ** 0.5, "median": 62.5}
    assert {key: found[key] for key in expected} == pytest.approx(expected)
    assert (found["floor_pct"], found["ceiling_pct"], found["flag"]) == (25, 50, "Floor and ceiling")


def test_exactly_a_fifth_at_the_ceiling_is_not_flagged():
    found = row(tables(one_scale([[10], [20], [30], [40], [100]])), "scales", "all")
    assert (found["floor_pct"], found["ceiling_pct"], found["flag"]) == (0, 20, "")


def test_the_floor_of_items_that_start_at_25_is_25():
    elvqol = load("elvqol")
    found = tables(from_answers(elvqol, [sheet(elvqol, min), sheet(elvqol, max)]))
    assert row(found, "scales", "psychology")["mean"] == 62.5
    for each in table(found, "scales").rows + table(found, "items").rows:
        assert (each["floor_pct"], each["ceiling_pct"]) == (50, 50), each["id"]


def test_the_floor_of_a_scale_with_uneven_items_follows_the_items_that_were_scored():
    elvqol = load("elvqol")
    worst, best = sheet(elvqol, min), sheet(elvqol, max)
    *_, other, last = elvqol.scale_by_id["total"].items
    without_one = {name: code for name, code in worst.items() if name != last}
    forms = from_answers(elvqol, [worst, without_one, {last: worst[last]}, worst | {other: best[other]}])
    assert forms.scores["total"][:3] == pytest.approx([100 / 19, 100 / 18, 0])
    assert row(tables(forms), "scales", "total")["floor_pct"] == 75


@pytest.mark.parametrize("scale", ["eq5d_uk", "eq5d_us", "eq5d_china"])
def test_an_index_has_its_worst_state_as_floor_and_full_health_as_ceiling(scale):
    eq5d = load("eq5d3l")
    forms = from_answers(eq5d, [dict.fromkeys(eq5d.profile.items, level) for level in (1, 1, 2, 3)])
    forms.scores[scale] = forms.scores[scale].round(12)
    found = row(tables(forms), "scales", scale)
    assert (found["floor_pct"], found["ceiling_pct"]) == (25, 50)


def test_an_answer_without_a_score_is_missing_and_is_also_shown_apart():
    forms = one_scale([[50], [50], [None], [None]])
    forms.answered["q1"][2] = True
    found = row(tables(forms), "items", "q1")
    assert (found["n"], found["missing_pct"], found["unscored_pct"]) == (2, 50, 25)


def test_a_histogram_spans_the_possible_range_and_a_bar_holds_its_lower_edge():
    (chart,) = table(tables(one_scale([[10], [30 - 1e-13], [39], [100], [None]])), "scales").charts
    assert chart.edges == list(range(0, 101, 10))
    assert chart.counts == [0, 1, 0, 2, 0, 0, 0, 0, 0, 1]


def test_one_form_has_a_mean_but_a_sentence_for_its_sd():
    found = row(tables(one_scale([[40]])), "scales", "all")
    assert (found["mean"], str(found["sd"])) == (40, "Only one form has a score.")
