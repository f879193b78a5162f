import pytest

from instruments import Missing
from instruments.logic import Sheet, State, ruled_out, states
from tests.instruments.forms import form

OPEN, CLOSED, UNDECIDED = State.OPEN, State.CLOSED, State.UNDECIDED


@pytest.fixture(scope="module")
def chain():
    return form("id: a", "id: b, ask_if: {a: [1]}", "id: c, ask_if: {b: [1]}")


@pytest.fixture(scope="module")
def joined():
    return form(
        "id: a",
        "id: b",
        "id: both, ask_if: {a: [1], b: [1]}",
        "id: either, ask_if: {any: [{a: [1]}, {b: [1]}]}",
    )


def names(items):
    return [item.id for item in items]


@pytest.mark.parametrize(
    ("gate", "state"),
    [(1, OPEN), (2, CLOSED), (None, UNDECIDED), (Missing.REFUSED, UNDECIDED), (Missing.UNABLE, UNDECIDED)],
)
def test_only_a_value_decides_a_gate(chain, gate, state):
    assert states(chain, {"a": gate})["b"] is state


@pytest.mark.parametrize(
    ("a", "b", "both", "either"),
    [
        (1, 1, OPEN, OPEN),
        (1, 2, CLOSED, OPEN),
        (2, 2, CLOSED, CLOSED),
        (1, None, UNDECIDED, OPEN),
        (None, 2, CLOSED, UNDECIDED),
        (None, None, UNDECIDED, UNDECIDED),
    ],
)
def test_all_and_any_wait_only_for_an_answer_that_could_change_them(joined, a, b, both, either):
    found = states(joined, {"a": a, "b": b})
    assert (found["both"], found["either"]) == (both, either)


@pytest.mark.parametrize(("days", "state"), [(0, CLOSED), (1, OPEN), (6, OPEN), (7, CLOSED)])
def test_a_range_includes_its_ends(days, state):
    ranged = form("id: days, type: integer, min: 0, max: 7", "id: why, ask_if: {days: {min: 1, max: 6}}")
    assert states(ranged, {"days": days})["why"] is state


def test_a_sections_condition_holds_for_its_items_and_their_follow_ups():
    gated = form(
        "id: a",
        rest="""
        #
          - ask_if: {a: [1]}
            items: [{id: b, like: ask, follow_up: {id: c, like: ask, if: [1]}}]
        """,
    )
    assert ruled_out(gated, {"a": 2, "b": 1, "c": 1}) == ["b", "c"]


def test_a_recorded_answer_rules_out_the_whole_chain(chain):
    assert ruled_out(chain, {"a": 2, "b": 1, "c": 1}) == ["b", "c"]
    assert ruled_out(chain, {"a": 2, "c": 1}) == ["c"]


def test_a_blank_gate_rules_out_nothing(chain):
    assert ruled_out(chain, {"b": 1, "c": 1}) == []


def test_an_undecided_item_is_shown_only_if_it_came_with_an_answer(chain):
    assert not Sheet(chain, {}).shows("b")
    assert Sheet(chain, {"b": 1}).shows("b")


@pytest.mark.parametrize("gate", [2, None, Missing.REFUSED])
def test_a_gate_that_stops_being_open_withdraws_every_answer_behind_it(chain, gate):
    sheet = Sheet(chain, {"a": 1, "b": 1, "c": Missing.UNABLE})
    assert sheet.set("a", gate) == {"b": 1, "c": Missing.UNABLE}
    assert sheet.answers.keys() <= {"a"}
    assert sheet.states == states(chain, sheet.answers)


def test_reopening_a_gate_does_not_bring_a_withdrawn_answer_back(chain):
    sheet = Sheet(chain, {"a": 1, "b": 1})
    sheet.set("a", 2)
    sheet.set("a", 1)
    assert names(sheet.gaps()) == ["b"]


def test_an_item_keeps_its_answer_while_another_gate_holds_it_open(joined):
    sheet = Sheet(joined, {"a": 1, "b": 1, "both": 1, "either": 1})
    assert sheet.set("a", 2) == {"both": 1}
    assert sheet.set("b", 2) == {"either": 1}


@pytest.mark.parametrize(("gate", "withdrawn"), [(1, {}), (Missing.REFUSED, {}), (2, {"b": 1})])
def test_an_answer_behind_a_blank_gate_stays_until_a_value_rules_it_out(chain, gate, withdrawn):
    assert Sheet(chain, {"b": 1}).set("a", gate) == withdrawn


def test_a_sheet_leaves_the_answers_it_was_given_alone(chain):
    given = {"a": 1, "b": 1}
    Sheet(chain, given).set("a", 2)
    assert given == {"a": 1, "b": 1}


@pytest.mark.parametrize(
    ("answers", "outcomes"),
    [
        ({}, [Missing.NOT_REACHED] * 3),
        ({"a": 1}, [1, Missing.NOT_REACHED, Missing.NOT_REACHED]),
        ({"a": 2, "b": 1}, [2, Missing.SKIPPED, Missing.SKIPPED]),
        ({"a": Missing.REFUSED}, [Missing.REFUSED, Missing.SKIPPED, Missing.SKIPPED]),
        ({"a": 1, "b": Missing.UNABLE}, [1, Missing.UNABLE, Missing.SKIPPED]),
        ({"b": 1}, [Missing.NOT_REACHED, 1, Missing.NOT_REACHED]),
        ({"b": Missing.REFUSED}, [Missing.NOT_REACHED, Missing.REFUSED, Missing.SKIPPED]),
    ],
)
def test_the_outcome_is_the_answer_or_the_reason_for_none(chain, answers, outcomes):
    assert list(map(Sheet(chain, answers).outcome, "abc")) == outcomes


def test_the_outcome_is_found_at_the_end_of_the_longest_chain_with_shared_gates():
    links = [f"id: q{n}, ask_if: {{q{n - 1}: [1], q{n - 2}: [1]}}" for n in range(2, 1000)]
    longest = form("id: q0", "id: q1, ask_if: {q0: [1]}", *links)
    assert Sheet(longest, {}).outcome("q999") is Missing.NOT_REACHED
    assert Sheet(longest, {"q0": Missing.REFUSED}).outcome("q999") is Missing.SKIPPED


def test_a_refusal_is_unanswered_but_no_gap(joined):
    sheet = Sheet(joined, {"a": Missing.REFUSED})
    assert names(sheet.gaps()) == ["b"]
    assert names(sheet.unanswered()) == ["a", "b"]


def test_optional_items_and_the_coordinators_are_not_asked():
    mixed = form(
        "id: a",
        "id: b, optional: true",
        rest="""
        #
          - {filled_by: coordinator, items: [{id: c, like: ask}]}
        """,
    )
    assert names(Sheet(mixed, {}).asked()) == ["a"]
