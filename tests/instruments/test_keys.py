"""The built-in definitions against the tables in keys/."""

from itertools import product
from statistics import mean

import pytest

from instruments import AnswerError, builtin_ids, load, score
from instruments.answers import clean
from instruments.logic import State, states
from instruments.scoring import item_points
from tests.instruments.keys import KEYS
from tests.instruments.keys.notation import Typed, codes, ids, points_by_code
from tests.reference import reference_rows

every_key = pytest.mark.parametrize("name", KEYS)


def test_every_built_in_instrument_has_a_key():
    assert builtin_ids() == sorted(KEYS)


@every_key
def test_an_instrument_has_the_items_and_scales_of_its_key_and_no_others(name):
    assert sorted(load(name).items) == sorted(row[0] for row in KEYS[name].items)
    assert sorted(load(name).scale_by_id) == sorted(KEYS[name].scales)


@every_key
def test_every_option_gives_the_points_of_the_key(name):
    instrument = load(name)
    for item_id, options, points, _ in KEYS[name].items:
        if isinstance(options, Typed):
            continue
        scored_as = KEYS[name].counts_as.get(item_id, item_id)
        assert [option.code for option in instrument.items[item_id].options] == codes(options), item_id
        for code, value in points_by_code(options, points).items():
            expected = {} if value is None else {scored_as: value}
            assert item_points(instrument, {item_id: code}) == expected, (item_id, code)


def test_a_typed_item_has_the_type_limits_and_points_of_the_key():
    typed = [(name, row) for name, key in KEYS.items() for row in key.items if isinstance(row[1], Typed)]
    for name, (item_id, (kind, limits), points, _) in typed:
        item = load(name).items[item_id]
        assert (item.type, bool(item.possible_points)) == (kind, bool(points)), item_id
        if limits:
            low, high = limits
            for value in range(low, high + 1):
                found = item_points(load(name), {item_id: clean(item, str(value))})
                assert found == ({item_id: value} if points else {}), item_id
            for value in (low - 1, high + 1):
                with pytest.raises(AnswerError):
                    clean(item, value)


@every_key
def test_an_item_is_opened_by_the_codes_of_the_key_and_closed_by_the_rest(name):
    instrument = load(name)
    gates = {row[0]: row[3] for row in KEYS[name].items if row[3]}

    def closed_by(gate_id, code):
        closed = [
            item for item, (gate, opening) in gates.items() if gate == gate_id and code not in codes(opening)
        ]
        for item_id in closed:
            closed += [item for item, (gate, _) in gates.items() if gate == item_id]
        return set(closed)

    assert {item for item, state in states(instrument, {}).items() if state is not State.OPEN} == set(gates)
    for item in instrument.items.values():
        opened = {item_id for item_id, (gate, _) in gates.items() if gate == item.id}
        above = {gates[item.id][0]: codes(gates[item.id][1])[0]} if item.id in gates else {}
        already = {item_id for gate, code in above.items() for item_id in closed_by(gate, code)}
        for code in item.option_by_code:
            found = states(instrument, above | {item.id: code})
            closed = {item_id for item_id, state in found.items() if state is State.CLOSED}
            assert closed == already | closed_by(item.id, code), (item.id, code)
            assert all(found[item_id] is State.OPEN for item_id in opened - closed), (item.id, code)


@every_key
def test_every_scale_has_the_members_and_basis_of_the_key(name):
    for scale_id, (basis, members) in KEYS[name].scales.items():
        scale = load(name).scale_by_id[scale_id]
        found = scale.value_set.decrements if scale.value_set else scale.items + scale.scales
        assert (scale.basis, sorted(found)) == (basis, sorted(members.split())), scale_id


@pytest.mark.parametrize("name", [name for name, key in KEYS.items() if key.value_sets])
def test_every_health_state_gets_the_index_of_the_key(name):
    for scale_id, formula in KEYS[name].value_sets.items():
        dimensions = KEYS[name].scales[scale_id][1].split()
        for levels in product((1, 2, 3), repeat=5):
            found = score(load(name), dict(zip(dimensions, levels, strict=True)))[scale_id]
            assert found.value == pytest.approx(formula(levels)), (scale_id, levels)


def test_the_vfq_composite_weighs_scales_alike_and_the_papers_mean_weighs_items_alike():
    found = score(load("vfq25_nos10"), {"q1": 5, "q2": 2, "q5": 1, "q6": 3, "q7": 4, "n1": 5})

    assert found["composite"].value == pytest.approx(mean([80, mean([100, 50, 25])]))
    assert found["vfq_item_mean"].value == pytest.approx(mean([80, 100, 50, 25]))
    assert found["combined"].value == pytest.approx(mean([80, 100, 50, 25, 0]))


@pytest.mark.parametrize("name", [name for name, key in KEYS.items() if key.scales and name != "nos10"])
def test_the_reference_sheets_get_the_reference_scores(name):
    instrument = load(name)
    sheets = reference_rows(f"{name}_scored.csv")
    assert sheets
    # The published EQ-5D tables have 3 decimals, and the other files 4.
    tolerance = 0.000501 if name == "eq5d3l" else 0.0001
    for sheet in sheets:
        answers = {item.id: clean(item, sheet.get(item.id)) for item in instrument.items.values()}
        scores = score(instrument, answers)
        given = sheet.keys() - answers.keys() - {"id"}
        found = {scale_id: scores[scale_id].value for scale_id in given}
        expected = {scale_id: float(sheet[scale_id]) if sheet[scale_id] else None for scale_id in given}
        assert found == pytest.approx(expected, abs=tolerance), sheet["id"]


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
