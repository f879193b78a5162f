import pytest
from hypothesis import given
from hypothesis import strategies as st

from instruments.tables import from_spreadsheet_safe, score_text, spreadsheet_safe
from tests.instruments.tables.files import as_csv, table_of

FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(A1)", '="a"', "'=1"]


@pytest.mark.parametrize("text", [*FORMULAS, " =1", "\tx", "\rx"])
def test_text_that_starts_like_a_formula_gets_an_apostrophe(text):
    assert spreadsheet_safe(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "001017", "-7", "-0.594", "a=b", "'t Hof"])
def test_numbers_and_plain_text_stay_as_they_are(text):
    assert spreadsheet_safe(text) == text


@given(st.text("'=+-@ \t\r1.a"))
def test_the_apostrophe_can_always_be_taken_away_again(text):
    assert from_spreadsheet_safe(spreadsheet_safe(text)) == text


def test_the_reader_takes_the_apostrophe_away():
    table = table_of(as_csv([["id"], *([spreadsheet_safe(text)] for text in FORMULAS)]))
    assert [row.cells[0] for row in table.rows] == FORMULAS


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (None, ""),
        (0, "0.0000"),
        (200 / 3, "66.6667"),
        (53.90625, "53.9063"),
        (1.00005, "1.0001"),
        (-0.594, "-0.5940"),
        (-1e-17, "0.0000"),
    ],
)
def test_a_score_has_four_decimals_with_halves_up(value, text):
    assert score_text(value) == text
