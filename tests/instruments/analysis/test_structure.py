import numpy as np
import pytest

from instruments.analysis.components import varimax
from instruments.analysis.structure import tables
from tests.instruments.analysis.from_points import one_scale, row, table


@pytest.fixture
def two_traits():
    """Items 1 to 4 follow one trait, and items 5 to 7 another."""
    random = np.random.default_rng(7)
    return 50 + 10 * random.normal(size=(400, 2))[:, [0, 0, 0, 0, 1, 1, 1]] + 6 * random.normal(size=(400, 7))


def test_two_traits_come_out_as_two_components(two_traits):
    loadings = table(tables(one_scale(two_traits)), "loadings")
    assert "Components kept: 2, those with an eigenvalue above 1." in loadings.method
    assert [line["component_1"] > 0.8 for line in loadings.rows[:7]] == [True] * 4 + [False] * 3
    assert [line["component_2"] > 0.8 for line in loadings.rows[:7]] == [False] * 4 + [True] * 3


def test_two_items_have_eigenvalues_of_one_plus_and_minus_their_correlation():
    found = table(tables(one_scale([[1, 1], [2, 3], [3, 2]] * 4)), "eigenvalues")
    assert found.charts[0].eigenvalues == pytest.approx([1.5, 0.5])
    assert [line["cumulative_pct"] for line in found.rows] == pytest.approx([75, 100])


@pytest.mark.parametrize("angle", [0.1, 0.5, 0.7, 1.2])
def test_varimax_finds_a_perfectly_clean_structure_again(angle):
    clean = np.array([[0.9, 0], [0.8, 0], [0, 0.7], [0, 0.6]])
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    assert varimax(clean @ turn) == pytest.approx(clean, abs=1e-7)


def test_forms_with_gaps_are_used_even_when_none_is_complete(two_traits):
    two_traits[np.arange(400), np.arange(400) % 7] = np.nan
    found = table(tables(one_scale(two_traits)), "eigenvalues")
    assert found.n == 400
    assert "(pairwise deletion): 285 to 286 forms" in found.method


def test_an_item_that_is_constant_or_seldom_scored_is_left_out_by_name(two_traits):
    two_traits[:, 1] = 100 / 3
    two_traits[9:, 4] = np.nan
    found = tables(one_scale(two_traits))
    assert [line["id"] for line in table(found, "loadings").rows[:-1]] == ["q1", "q3", "q4", "q6", "q7"]
    assert "with another item: 2, 5." in table(found, "loadings").method
    assert row(found, "item_reduction", "q5")["flag"] == "Missing"


def test_of_two_items_that_never_meet_the_rarer_is_left_out(two_traits):
    two_traits[100:, 0] = two_traits[:100, 1] = np.nan
    assert "with another item: 1." in table(tables(one_scale(two_traits)), "loadings").method


@pytest.mark.parametrize(("asked", "kept"), [(-1, 1), (0, 1), (3, 3), (99, 7)])
def test_the_nearest_possible_number_of_components_is_kept(two_traits, asked, kept):
    found = table(tables(one_scale(two_traits), "all", asked), "loadings")
    assert sum(column.key.startswith("component_") for column in found.columns) == kept


def test_an_unknown_scale_gets_a_sentence(two_traits):
    assert tables(one_scale(two_traits), "other")[0].instead == "This instrument has no such scale."


def test_item_reduction_flags_twins_a_stray_and_an_item_often_missing(two_traits):
    values = two_traits[:, :5]
    values[:, 1] = values[:, 0]
    values[:61, 2] = values[-60:, 3] = np.nan
    found = table(tables(one_scale(values), components=1), "item_reduction")
    flags = ["Inter-item", "Inter-item", "Missing", "", "Item-total, alpha, loading"]
    assert [line["flag"] for line in found.rows] == flags
