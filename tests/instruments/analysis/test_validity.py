import numpy as np
import pytest

from instruments.analysis import change, sample, validity
from instruments.analysis.differences import counts_compared
from instruments.analysis.groups import contrast
from instruments.analysis.results import Unavailable
from tests.instruments.analysis.studies import by_id, study

SIDES = ["patient"] * 8 + ["control"] * 8


def first_row(table_id, forms, **choices):
    return by_id(validity.tables(forms, **choices))[table_id].rows[0]


def test_the_difference_is_the_patients_mean_less_the_controls():
    row = first_row("groups", study(["patient"] * 3 + ["control"] * 3, [10, 20, 30, 50, 60, 70]))
    assert (row["estimate"], row["df"], row["t"]) == pytest.approx((-40, 4, -40 / (200 / 3) ** 0.5))


@pytest.mark.parametrize(
    ("groups", "choices", "patients", "controls"),
    [
        (["Controls", "AMD", "glaucoma", ""], {}, "“AMD”, “glaucoma”", "“Controls”"),
        (["non-control", "control arm"], {}, "“non-control”", "“control arm”"),
        (["b", "a"], {}, "“b”", "“a”"),
        (["a", "b", "c"], {"patients": "a"}, "“a”", "“b”, “c”"),
        (["a", "b", "control"], {"patients": "a"}, "“a”", "“control”"),
        (["a", "control"], {"patients": "control"}, "“control”", "“a”"),
        (["a", "b", "control"], {"controls": "a"}, "“b”, “control”", "“a”"),
    ],
)
def test_the_method_says_which_group_is_which(groups, choices, patients, controls):
    sentence = f"Taken as patients: {patients}. Taken as controls: {controls}."
    assert contrast(groups, **choices).sentence == sentence


@pytest.mark.parametrize("choices", [{"patients": "nobody"}, {"patients": "control", "controls": "control"}])
def test_groups_that_cannot_be_compared_give_a_sentence(choices):
    table = by_id(validity.tables(study(SIDES), **choices))["groups"]
    assert table.instead and not table.rows


@pytest.mark.parametrize(("name", "worse", "better"), [("nos10", 60, 70), ("eq5d3l", 0.6, 0.7)])
def test_with_two_scores_one_step_apart_the_odds_ratio_is_the_cross_product(name, worse, better):
    forms = study(SIDES, [worse] * 6 + [better] * 2 + [worse] * 2 + [better] * 6, name)
    table = by_id(validity.tables(forms))["odds"]
    row = next(row for row in table.rows if row["worse_by"] == f"{better - worse:g}")
    assert row["odds_ratio"] == pytest.approx(6 * 6 / (2 * 2))
    assert row["high"] == pytest.approx(9 * np.exp(1.959964 * (2 / 6 + 2 / 2) ** 0.5))
    assert (row["odds_ratio"], row["low"], row["high"]) in [drawn[1:] for drawn in table.charts[0].rows]


@pytest.mark.parametrize(
    "scores", [range(10, 90, 5), [*range(15, 55, 5), *range(50, 90, 5)]], ids=["perfect", "quasi-perfect"]
)
def test_separation_by_the_score_gives_a_sentence_and_no_plot(scores):
    table = by_id(validity.tables(study(SIDES, list(scores))))["odds"]
    assert "separates" in str(table.rows[0]["odds_ratio"])
    assert table.charts == []


def test_separation_by_a_covariate_spoils_only_the_adjusted_model():
    forms = study(SIDES, sex=[2, 2] + [1] * 14)
    assert isinstance(first_row("odds", forms)["odds_ratio"], float)
    assert "separates" in str(first_row("odds_age_sex", forms)["odds_ratio"])


def test_in_a_study_of_women_adjusting_for_sex_changes_nothing():
    forms = study(SIDES, sex=[1] * 16)
    assert first_row("groups_adjusted", forms)["estimate"] == pytest.approx(
        first_row("groups", forms)["estimate"]
    )


def test_collinear_covariates_give_a_sentence():
    forms = study(SIDES, age=range(70, 86), born=range(1956, 1940, -1))
    assert "follows from" in str(first_row("regression", forms, covariates=["age", "born"])["estimate"])


def test_a_category_is_set_against_the_first():
    forms = study([""] * 6, [80, 90, 60, 70, 20, 30], aid=[0, 0, 1, 1, 2, 2])
    rows = by_id(validity.tables(forms, covariates=["aid"]))["regression"].rows[:2]
    assert {row["term"]: row["estimate"] for row in rows} == pytest.approx(
        {"Aid: Cane, against None": -20, "Aid: Walker, against None": -60}
    )


def test_an_unknown_covariate_or_second_score_is_named():
    found = by_id(validity.tables(study(SIDES), covariates=["height"], adjust_for="other.index"))
    assert "height" in found["regression"].instead
    assert "other.index" in found["odds_second_score"].instead


def test_two_instruments_are_matched_by_participant():
    forms, other = study([""] * 6, [10, 20, 40, 80, 90, 5]), study([""] * 5, [45, 40, 20, 10, 5], "elvqol")
    other.participants.reverse()
    row = first_row("correlations", forms, other=other)
    assert (row["n"], row["r"]) == pytest.approx((5, 1))


def test_change_counts_only_those_with_both_scores():
    before = study(["patient"] * 3 + ["control"] * 3, [10, 20, 30, 50, 60, 70])
    after = study([""] * 5, [59, 51, np.nan, 50, 20])
    after.participants.reverse()
    within, between = change.tables(before, after)
    changes = {row["group"]: (row["n"], row["change"]) for row in within.rows[:3]}
    assert changes == {"All": (4, 10), "control": (2, 0), "patient": (2, 20)}
    assert between.rows[0]["estimate"] == 20


def test_the_chi_square_of_sex_is_that_of_the_elvqol_papers_table_3():
    verdict = counts_compared(np.array([[73, 27], [188 - 73, 63 - 27]]))
    assert verdict == ("Chi-square", pytest.approx(0.572, abs=0.0005))


def test_the_simulated_fisher_test_is_near_the_exact_one():
    # That table's disorders. R's fisher.test gives 0.11686 from these counts; the paper prints 0.164.
    verdict = counts_compared(np.array([[110, 42], [27, 2], [22, 7], [22, 8], [7, 4]]))
    assert verdict == ("Fisher's, simulated", pytest.approx(0.11686, abs=0.01))


def test_participants_without_a_group_are_described_but_not_tested():
    found = by_id(sample.tables(study(["a", "a", "b", "b", ""], age=[70, 72, 70, 72, 101])))
    assert found["sample_groups"].rows[-1] == {"group": "No group", "n": 1, "percent": 20}
    everyone = found["sample_numbers"].rows[0]
    assert (everyone["n"], everyone["mean"], everyone["p"]) == (5, 77, 1)


def test_a_characteristic_that_everyone_shares_is_not_tested():
    assert isinstance(
        by_id(sample.tables(study(SIDES, sex=[1] * 16)))["sample_categories"].rows[0]["p"], Unavailable
    )
