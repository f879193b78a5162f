from datetime import date, datetime

import pytest

from instruments.tables import read_dates
from tests.instruments.tables.files import as_csv, as_xlsx, table_of

THIRD_OF_FEBRUARY = date(2026, 2, 3)


def dates_of(*cells, order=None, written=as_csv):
    return read_dates(table_of(written([["id", "date"], *(["a", cell] for cell in cells)])), 1, order)


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-02-03", "2026/2/3", "20260203", "2026-02-03 23:30", "2026-02-03T23:30:00.5-06:00"),
        *(
            "3 Feb 2026",
            "03-FEB-26",
            "03feb2026",
            "3rd of February, 2026",
            "2026-Feb-03",
            "03FEB2026:10:00:00",
        ),
        *("February 3, 2026", "Tuesday, Feb. 3rd 2026 11:30 PM", "46056", "46056,98"),
    ],
)
@pytest.mark.parametrize("order", [None, "mdy"])
def test_a_date_that_has_one_meaning_needs_no_order(cell, order):
    assert dates_of(cell, order=order) == ([THIRD_OF_FEBRUARY], [])


def test_a_workbooks_dates_are_read():
    found = dates_of(THIRD_OF_FEBRUARY, datetime(2026, 2, 3, 23, 30), 46056, written=as_xlsx)
    assert found == ([THIRD_OF_FEBRUARY] * 3, [])


@pytest.mark.parametrize(
    "cells", [("03/02/2026", "25/03/2026"), ("2/3/26", "3/25/26 9:00"), ("3.2.2026", "25.3.2026")]
)
def test_one_date_settles_the_order_for_the_column(cells):
    assert dates_of(*cells) == ([THIRD_OF_FEBRUARY, date(2026, 3, 25)], [])


def test_a_column_that_leaves_the_order_open_asks_once_and_guesses_nothing():
    dates, (problem,) = dates_of("2026-03-25", "03/02/2026", "04/02/2026")
    assert dates == [date(2026, 3, 25), None, None]
    assert str(problem).startswith("Row 3, column date: '03/02/2026' could be 3 Feb 2026 or 2 Mar 2026")
    assert "--date-order" in problem.message


def test_the_given_order_answers_the_question():
    assert (
        dates_of("03/02/2026", order="dmy")
        == dates_of("02/03/2026", order="mdy")
        == ([THIRD_OF_FEBRUARY], [])
    )


def test_the_order_does_not_matter_where_day_and_month_are_equal():
    assert dates_of("02/02/2026") == ([date(2026, 2, 2)], [])


def test_a_column_in_both_orders_names_both_rows():
    dates, (problem,) = dates_of("25/03/2026", "03/25/2026")
    assert (dates, problem.row) == ([None, None], 3)
    assert "'25/03/2026' in row 2" in problem.message


def test_a_date_against_the_given_order_is_a_problem():
    assert "not a date with the month first" in dates_of("25/03/2026", order="mdy").problems[0].message


def test_a_date_that_may_start_with_a_short_year_is_not_guessed():
    dates, (problem,) = dates_of("26-02-03")
    assert dates == [None] and "could start or end with the year" in problem.message


@pytest.mark.parametrize(
    "cell", ["2026-02-30", "31/31/2026", "Feb 2026", "3 Foo 2026", "2026", "0026-02-03", "99999"]
)
def test_what_is_not_a_date_is_a_problem_of_its_row(cell):
    dates, (problem,) = dates_of("2026-02-03", cell)
    assert (dates, problem.row, problem.column) == ([THIRD_OF_FEBRUARY, None], 3, "date")


def test_an_empty_cell_is_no_date_and_no_problem():
    assert dates_of("", "NA") == ([None, None], [])
