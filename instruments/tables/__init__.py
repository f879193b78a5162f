"""Tables of answers, as people really have them."""

from instruments.tables.errors import TableError
from instruments.tables.writing import from_spreadsheet_safe, score_text, spreadsheet_safe

__all__ = ["TableError", "from_spreadsheet_safe", "score_text", "spreadsheet_safe"]
