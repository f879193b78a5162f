from datetime import date

EARLIEST = date(1900, 1, 1)


def date_problem(day: date, today: date) -> str:
    if day > today:
        return "This date is in the future."
    return "This date is before 1900. Check the year." if day < EARLIEST else ""
