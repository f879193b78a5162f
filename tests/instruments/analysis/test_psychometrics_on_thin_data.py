"""However little the forms hold, every cell is a finite number or a sentence."""

import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instruments.analysis import describing, reliability, structure
from instruments.analysis.results import Unavailable
from instruments.loading import builtin_ids, load
from tests.instruments.analysis.from_points import from_answers, one_scale

pytestmark = pytest.mark.filterwarnings("error")


def check(forms, retest, scale=None, components=None):
    found = describing.tables(forms) + reliability.tables(forms, retest)
    found += structure.tables(forms, scale, components)
    assert len({table.id for table in found}) == len(found)
    for table in found:
        assert table.method and type(table.n) is int
        assert bool(table.rows) != bool(table.instead), table.id
        for row in table.rows:
            assert set(row) >= {column.key for column in table.columns}
            for key, cell in row.items():
                assert type(cell) in (int, float, str, Unavailable, type(None)), (table.id, key)
                assert not isinstance(cell, float) or math.isfinite(cell), (table.id, key)
        assert all(math.isfinite(value) for chart in table.charts for part in chart[1:] for value in part)


def sheets(instrument, count, gaps, chance):
    choices = {
        name: list(item.option_by_code) or [item.min or 0, item.max or 0]
        for name, item in instrument.items.items()
        if item.type != "text"
    }
    return [
        {name: chance.choice(codes) for name, codes in choices.items() if chance.random() >= gaps}
        for _ in range(count)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", builtin_ids())
def test_every_built_in_copes_with_few_empty_and_identical_forms(name):
    instrument, chance = load(name), random.Random(name)
    cases = [sheets(instrument, count, 0, chance) for count in (0, 1, 2, 3, 12)]
    cases += [sheets(instrument, 30, gaps, chance) for gaps in (0.3, 1)]
    cases += [sheets(instrument, count, 0, chance) * 12 for count in (1, 2)]
    for case in cases:
        scale = chance.choice([None, *instrument.scale_by_id])
        check(from_answers(instrument, case), from_answers(instrument, case[::-1]))
        check(from_answers(instrument, case), None, scale, 3)


@st.composite
def visits(draw):
    items, forms = draw(st.integers(1, 5)), draw(st.integers(1, 6))
    line = st.lists(st.sampled_from([0, 100, 100 / 3, 200 / 3, 0.1, None]), min_size=items, max_size=items)
    repeats = draw(st.sampled_from([1, 10]))
    return [one_scale(draw(st.lists(line, min_size=forms, max_size=forms)) * repeats) for _ in range(2)]


@pytest.mark.slow
@settings(max_examples=200, deadline=None)
@given(visits(), st.none() | st.integers(1, 5))
def test_any_small_table_of_points_gives_numbers_or_sentences(both, components):
    check(*both, components=components)
