"""The built-in definitions against the tables in keys.py."""

import pytest

from instruments import load, score
from instruments.answers import clean
from instruments.logic import State, states
from instruments.scoring import item_points
from tests.instruments.keys import KEYS, codes, ids, points_by_code
from tests.reference import reference_rows

ITEMS = [pytest.param(name, row, id=f"{name}-{row[0]}") for name, key in KEYS.items() for row in key.items]
SCALES = [(name, scale_id) for name, key in KEYS.items() for scale_id in key.scales]


@pytest.mark.parametrize("name", KEYS)
def test_an_instrument_has_the_items_and_scales_of_its_key_and_no_others(name):
    assert sorted(load(name).items) == sorted(row[0] for row in KEYS[name].items)
    assert sorted(load(name).scale_by_id) == sorted(KEYS[name].scales)


@pytest.mark.parametrize(("name", "row"), ITEMS)
def test_every_option_gives_the_points_of_the_key(name, row):
    item_id, options, points, _ = row
    instrument = load(name)
    scored_as = KEYS[name].counts_as.get(item_id, item_id)

    assert [option.code for option in instrument.items[item_id].options] == codes(options)
    for code, expected in points_by_code(options, points).items():
        assert item_points(instrument, {item_id: code}) == ({} if expected is None else {scored_as: expected})


@pytest.mark.parametrize(("name", "row"), ITEMS)
def test_an_item_is_opened_by_the_codes_of_the_key_and_closed_by_the_rest(name, row):
    item_id, _, _, gate = row
    instrument = load(name)
    if gate is None:
        assert states(instrument, {})[item_id] is State.OPEN
        return
    gate_id, opening = gate
    for code in instrument.items[gate_id].option_by_code:
        expected = State.OPEN if code in codes(opening) else State.CLOSED
        assert states(instrument, {gate_id: code})[item_id] is expected


@pytest.mark.parametrize(("name", "scale_id"), SCALES)
def test_a_scale_has_the_members_and_basis_of_the_key(name, scale_id):
    basis, members = KEYS[name].scales[scale_id]
    scale = load(name).scale_by_id[scale_id]
    found = scale.value_set.decrements if scale.value_set else scale.items + scale.scales

    assert (scale.basis, sorted(found)) == (basis, sorted(members.split()))


@pytest.mark.parametrize("name", ["nhvqol"])
def test_the_reference_sheets_get_the_reference_scores(name):
    instrument = load(name)
    sheets = reference_rows(f"{name}_scored.csv")
    assert sheets
    for sheet in sheets:
        answers = {item.id: clean(item, sheet[item.id]) for item in instrument.items.values()}
        found = {scale_id: result.value for scale_id, result in score(instrument, answers).items()}
        expected = {scale_id: float(sheet[scale_id]) if sheet[scale_id] else None for scale_id in found}
        assert found == pytest.approx(expected, abs=0.0001), sheet["id"]


def test_the_nhvqol_asks_its_questions_in_the_printed_order():
    pairs = [f"q{number}{part}" for number in range(3, 58) for part in "ab"]
    assert list(load("nhvqol").items) == ["q1", "q2", *pairs]


def test_the_nhvqol_highlights_a_lot_on_every_part_b_and_nothing_else():
    highlighted = {
        item.id: [item.option_by_code[code].label for code in item.highlight]
        for item in load("nhvqol").items.values()
        if item.highlight
    }
    assert highlighted == {item_id: ["A lot"] for item_id in ids("q{}b", "3-57").split()}
