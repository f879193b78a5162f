"""Spellings of one unit. A letter that could be two units, such as m, is neither."""

from instruments.twins import twin_key

_SPELLINGS = {
    "seconds": "s sec secs second",
    "minutes": "min mins minute",
    "hours": "h hr hrs hour",
    "days": "d day",
    "weeks": "wk wks week",
    "months": "mo mos month",
    "years": "y yr yrs year",
    "mm": "millimetre millimetres millimeter millimeters",
    "cm": "centimetre centimetres centimeter centimeters",
    "metres": "metre meter meters",
    "feet": "ft foot",
    "inches": "inch",
    "kg": "kgs kilogram kilograms",
    "pounds": "lb lbs pound",
    "dioptres": "dioptre diopter diopters",
    "degrees": "° deg degree",
    "%": "percent",
}
_USUAL = {spelling: usual for usual, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def same_unit(one: str, other: str) -> bool:
    return _usual(one) == _usual(other)


def _usual(unit: str) -> list[str]:
    words = (word.rstrip(".") for word in twin_key(unit).split())
    return [_USUAL.get(word, word) for word in words]
