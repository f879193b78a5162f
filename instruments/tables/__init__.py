"""Tables of answers, as people really have them."""

from instruments.tables.answer_table import AnswerRow, AnswerTable, read_answers
from instruments.tables.cells import Row, cell_text
from instruments.tables.dates import DATE_ORDERS, read_dates
from instruments.tables.errors import CellProblem, TableError
from instruments.tables.scores import write_scores
from instruments.tables.table import Table, header_key, read_table
from instruments.tables.writing import from_spreadsheet_safe, score_text, spreadsheet_safe

__all__ = [
    "DATE_ORDERS",
    "AnswerRow",
    "AnswerTable",
    "CellProblem",
    "Row",
    "Table",
    "TableError",
    "cell_text",
    "from_spreadsheet_safe",
    "header_key",
    "read_answers",
    "read_dates",
    "read_table",
    "score_text",
    "spreadsheet_safe",
    "write_scores",
]
