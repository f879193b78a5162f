"""Which answers an item takes, and what they score."""

import pytest

import instruments
from instruments import AnswerError, Instrument, Missing, load, score
from instruments.answers import MAX_TEXT, clean, describe
from instruments.scoring import profile, scale_items, scale_range
from tests.instruments.forms import form


@pytest.fixture(scope="module")
def nhvqol():
    return load("nhvqol")


@pytest.fixture(scope="module")
def nested():
    return form(
        "id: a, points: {1: 100, 2: 0}",
        "id: b, points: {1: 200/3, 2: 20}",
        "id: c, type: integer, min: 0, max: 4, points_per_unit: 25",
        rest="""
        scales:
          - {id: whole, title: Whole, basis: inferred, scales: [pair, single]}
          - {id: pair, title: Pair, basis: inferred, items: [a, b]}
          - {id: single, title: Single, basis: inferred, items: [c]}
        """,
    )


@pytest.fixture(scope="module")
def health():
    return form(
        *(f"id: {name}, options: {{1: None, 2: Some, 3: Severe}}" for name in "abc"),
        rest="""
        profile: {title: State, items: [a, b, c]}
        scales:
          - id: index
            title: Index
            basis: published
            value_set:
              decrements: {a: &steps {1: 0, 2: 0.1, 3: 0.3}, b: *steps, c: *steps}
              terms:
                - {levels: [2, 3], count: any, add: -0.05}
                - {levels: [3], count: beyond_first, power: 2, add: -0.02}
          - {id: overall, title: Overall, basis: inferred, scales: [index]}
        """,
    )


@pytest.fixture(scope="module")
def items():
    return form(
        'id: choice, options: {0: "", 1: Yes, N: Not applicable}',
        "id: plain",
        "id: days, type: integer, min: 0, max: 7, unit: days",
        "id: acuity, type: decimal, min: -0.5, max: 3, snellen: true",
        "id: health, type: thermometer",
        "id: why, type: text",
    ).items


def test_a_scale_is_the_unrounded_mean_of_the_items_that_scored(nhvqol):
    assert score(nhvqol, {"q5a": 1, "q8a": 1, "q17a": 5})["reading"] == (200 / 3, 3, 3)


@pytest.mark.parametrize("answer", [None, 6, 7, *Missing])
def test_a_scale_with_no_scored_item_is_blank_and_not_zero(nhvqol, answer):
    assert score(nhvqol, {"q5a": answer})["reading"] == (None, 0, 3)


def test_a_scale_is_thin_only_on_fewer_than_half_of_its_items(nhvqol):
    found = score(nhvqol, {"q5a": 1, "q41a": 1})
    assert [found[name].thin for name in ("reading", "adapting", "social")] == [True, False, False]


@pytest.mark.parametrize(
    ("had", "bother", "value"),
    [(1, 2, 50), (1, 3, 0), (2, None, 100), (2, 3, 100), (None, 3, 0), (1, None, None)],
)
def test_a_symptom_scores_by_its_follow_up_unless_no_rules_that_out(nhvqol, had, bother, value):
    found = score(nhvqol, {"q51a": had, "q51b": bother})["ocular_symptoms"]
    assert found == (value, int(value is not None), 9)


def test_an_answer_to_no_item_of_the_form_is_ignored(nhvqol):
    assert score(nhvqol, {"q99": 1}) == score(nhvqol, {})


def test_points_can_be_an_exact_fraction_or_a_multiple_of_the_answer(nested):
    found = score(nested, {"b": 1, "c": 3})
    assert (found["pair"].value, found["single"].value) == (200 / 3, 75)


def test_a_scale_of_scales_weighs_each_scale_alike_and_counts_the_items_behind_them(nested):
    assert score(nested, {"a": 1, "b": 2, "c": 0})["whole"] == (30, 3, 3)
    assert scale_items(nested, nested.scale_by_id["whole"]) == ["a", "b", "c"]


def test_a_scale_of_scales_leaves_out_a_blank_one(nested):
    assert score(nested, {"c": 1})["whole"] == (25, 1, 3)


def test_a_scales_range_is_narrower_when_every_item_must_score(nested):
    pair = nested.scale_by_id["pair"]
    assert scale_range(nested, pair) == (0, 100)
    assert scale_range(nested, pair, complete=True) == pytest.approx((10, 250 / 3))


@pytest.mark.parametrize(("state", "value"), [("111", 1), ("221", 0.75), ("311", 0.65), ("333", -0.03)])
def test_an_index_is_the_start_less_the_decrements_plus_the_terms(health, state, value):
    answers = dict(zip("abc", map(int, state), strict=True))
    assert score(health, answers)["index"].value == pytest.approx(value)
    assert profile(health, answers) == state


def test_an_index_and_a_profile_need_every_dimension(health):
    answers = {"a": 1, "b": 1, "c": Missing.REFUSED}
    assert score(health, answers)["index"] == (None, 2, 3)
    assert profile(health, answers) == ""


def test_an_index_ranges_from_its_worst_state_to_its_best(health):
    assert scale_range(health, health.scale_by_id["index"]) == pytest.approx((-0.03, 1))


def test_a_scale_made_of_an_index_counts_its_dimensions(health):
    assert score(health, {"a": 1, "b": 1, "c": 1})["overall"] == (1, 3, 3)


def test_a_stored_definition_comes_back_the_same(nhvqol, nested, health):
    for instrument in (nhvqol, nested, health):
        restored = Instrument.model_validate(instrument.stored())
        assert (restored.model_dump(), restored.hash) == (instrument.model_dump(), instrument.hash)


@pytest.mark.parametrize(
    ("item", "raw", "stored"),
    [
        ("choice", 0, 0),
        ("choice", " 1.0 ", 1),
        ("choice", "n", 9),
        ("choice", "9", 9),
        ("choice", " ", None),
        ("choice", Missing.REFUSED, Missing.REFUSED),
        ("choice", Missing.SKIPPED, None),
        ("days", 7.0, 7),
        ("health", "100", 100),
        ("acuity", "0,3", 0.3),
        ("acuity", "\N{MINUS SIGN}0.1", -0.1),
        ("acuity", "20/40", 0.3),
        ("acuity", "6 / 7.5", 0.1),
        ("acuity", "6/6", 0.0),
        ("why", " Too\0 tired\r\ntoday ", "Too tired\ntoday"),
    ],
)
def test_an_answer_is_stored_in_one_form_however_it_was_typed(items, item, raw, stored):
    found = clean(items[item], raw)
    assert (found, type(found)) == (stored, type(stored))


@pytest.mark.parametrize(
    ("item", "raw", "message"),
    [
        ("choice", 2, "one of the codes 0, 1, N"),
        ("choice", 0.5, "one of the codes"),
        ("choice", True, "one of the codes"),
        ("choice", [1], "one of the codes"),
        ("plain", "N", "one of the codes 1, 2"),
        ("days", 8, "a whole number from 0 to 7"),
        ("days", "1.5", "a whole number"),
        ("days", "6/12", "a whole number"),
        ("health", -1, "from 0 to 100"),
        ("acuity", float("nan"), "a number from -0.5 to 3"),
        ("acuity", "inf", "a number"),
        ("acuity", "20/0", "Snellen fraction"),
        ("acuity", "0/20", "Snellen fraction"),
        ("why", 3, "should be text"),
        pytest.param("why", "x" * (MAX_TEXT + 1), "longer than", id="long text"),
    ],
)
def test_a_wrong_answer_is_told_what_the_item_takes(items, item, raw, message):
    with pytest.raises(AnswerError, match=message):
        clean(items[item], raw)


@pytest.mark.parametrize(
    ("item", "answer", "words"),
    [
        ("choice", 1, "Yes (1)"),
        ("choice", 0, "0"),
        ("choice", 9, "Not applicable (N)"),
        ("choice", Missing.UNABLE, "Could not answer"),
        ("choice", None, ""),
        ("days", 0, "0 days"),
        ("health", 100, "100"),
        ("acuity", -0.1, "-0.1"),
        ("why", "Tired", "Tired"),
    ],
)
def test_an_answer_is_described_as_a_person_reads_it(items, item, answer, words):
    assert describe(items[item], answer) == words


def test_a_group_that_two_included_instruments_describe_is_compared_once():
    groups = instruments.load("vfq25_nos10").comparisons
    assert len(groups) == 4
    assert {"nos10", "combined", "vfq_item_mean"} <= set(groups[0].values)
