"""The options of every command that reads a table."""

from argparse import ArgumentParser

from instruments.tables import DATE_ORDERS


def split_missing_values(text: str) -> list[str]:
    return [value.strip() for value in text.split(",") if value.strip()]


def add_encoding(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="such as cp1250; UTF-8, UTF-16 and cp1252 are recognised without it",
    )


def add_missing_values(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--missing-values",
        metavar="LIST",
        type=split_missing_values,
        action="extend",
        default=[],
        help="what the file has for no answer, such as 9,999; write a negative one as --missing-values=-1,-2",
    )


def add_date_order(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--date-order",
        type=str.lower,
        choices=DATE_ORDERS,
        help="whether 03/02/2026 has the day first (dmy) or the month first (mdy)",
    )
