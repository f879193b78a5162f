import math

import numpy as np
import pytest
from scipy.optimize import linprog

from instruments import builtin_ids
from instruments.analysis import change, regression, sample, validity
from instruments.analysis.results import Unavailable
from tests.instruments.analysis.studies import study

pytestmark = pytest.mark.filterwarnings("error")


def awkward(chance, usual, groups):
    """Values that may be missing, constant, equal but for rounding, coarse, or set by the group."""
    n = len(usual)
    by_group = np.array([len(group) for group in groups], float)
    kinds = [
        usual,
        usual,
        usual,
        usual * np.nan,
        np.full(n, 0.1),
        100 / 3 + usual * 1e-16,
        usual.round(-2),
        by_group,
    ]
    return np.where(chance.random(n) < chance.choice([0, 0, 0.4]), np.nan, kinds[chance.integers(len(kinds))])


def degenerate(name, n, seed):
    chance = np.random.default_rng([n, seed])
    names = [["control", "low vision"], ["control", "a", "bb", ""], ["a"], [""]][seed % 5 % 4]
    groups = chance.choice(names, n).tolist()
    age = awkward(chance, chance.uniform(65, 100, n), groups)
    forms = study(
        groups,
        name=name,
        seed=seed,
        age=age,
        acuity=awkward(chance, chance.random(n), groups) if seed % 3 else age / 100,
        sex=chance.choice([[1, 2], [1, 1], [1, np.nan]][chance.integers(3)], n),
        aid=chance.choice([0, 0, 1, 2, 7], n),
    )
    forms.scores = {scale: awkward(chance, scores, groups) for scale, scores in forms.scores.items()}
    return forms


def check(table):
    assert table.method and type(table.n) is int
    assert bool(table.rows) != bool(table.instead), table.id
    for row in table.rows:
        for key, cell in row.items():
            assert cell is None or type(cell) in (int, float, str, Unavailable), (table.id, key)
            if isinstance(cell, float):
                assert math.isfinite(cell) and (key == "t" or abs(cell) < 1e7), (table.id, row)
                assert key != "p" or 0 <= cell <= 1
            if isinstance(cell, Unavailable):
                assert str(cell).endswith(".") and key in [column.key for column in table.columns]


@pytest.mark.slow
@pytest.mark.parametrize("name", builtin_ids())
def test_degenerate_data_gives_finite_numbers_or_sentences(name):
    offset = list(builtin_ids()).index(name)
    for seed, n in enumerate([0, 1, 2, 3, 4, 6, 9, 14, 30, 60], start=offset):
        forms, later = degenerate(name, n, seed), degenerate(name, n, seed + 1)
        other = degenerate("clinical" if seed % 4 == 0 else "eq5d3l", n, seed)
        seconds = [*list(forms.scores)[:1], *(f"other.{scale}" for scale in other.scores), "unknown"]
        chosen = list(forms.variables)[: 1 + seed % 4]
        found = [
            *sample.tables(forms),
            *validity.tables(forms, adjust_for=seconds[seed % len(seconds)], other=other, covariates=chosen),
            *change.tables(forms, later if seed % 4 else forms),
        ]
        assert len({table.id for table in found}) == len(found)
        for table in found:
            check(table)


def separable(is_case, predictors):
    """Whether some plane has no case on one side and no control on the other, with someone off the plane."""
    signed = np.column_stack([np.ones(len(is_case)), *predictors]) * np.where(is_case, 1, -1)[:, None]
    return -linprog(-signed.sum(axis=0), -signed, np.zeros(len(is_case)), bounds=(-1, 1)).fun > 1e-6


@pytest.mark.slow
def test_separation_is_reported_exactly_when_a_linear_program_finds_it(trials=150):
    chance, outcomes = np.random.default_rng(1), []
    for _ in range(trials):
        n = chance.choice([8, 12, 20, 60])
        predictors = [chance.integers(0, 5, n) * 2.5, chance.normal(80, 8, n), (chance.random(n) < 0.2) * 1.0]
        predictors = predictors[: chance.integers(1, 4)]
        is_case = predictors[0] + chance.normal(0, chance.choice([1, 5]), n) > 5
        try:
            regression.odds_ratio(is_case, predictors)
            why = ""
        except Unavailable as reason:
            why = str(reason)
        if why in ("", regression.SEPARATED) or "overlap" in why:
            outcomes.append(why == regression.SEPARATED)
            assert outcomes[-1] == separable(is_case, predictors)
    assert 30 < sum(outcomes) < len(outcomes) - 30
