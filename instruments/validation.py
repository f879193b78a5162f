"""Pydantic's findings, put in an author's words and given their line."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from instruments import schema
from instruments.located_yaml import Map, Problem, line_of

Model = TypeVar("Model", bound=BaseModel)

_SHORTHAND = ["like", "follow_up", "parts", "include", "number_prefix", "templates"]
_NESTED: tuple[type[BaseModel], ...] = [
    schema.ValueSet,
    schema.Term,
    schema.Comparison,
    schema.Profile,
    schema.Condition,
]
_EXPECTED = {
    "string_type": "should be text; put quotes around text that has a colon or brackets",
    "tuple_type": "should be a list, such as [a, b]",
    "dict_type": "should be pairs, such as {1: 100, 2: 0}",
    "model_type": "should be settings, written as 'key: value'",
    "int_parsing": "should be a whole number",
    "float_parsing": "should be a number",
    "bool_parsing": "should be true or false",
    "string_too_short": "should not be empty",
}


def suggestion(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word[:60], list(known), n=1, cutoff=0.7)
    return f"; did you mean '{close[0]}'?" if close else ""


def validate(model: type[Model], raw: Map, problems: list[Problem]) -> Model | None:
    """The model, or None. A misspelt key is reported and left out, so that the checks can go on."""
    unknown = [key for key in raw if key not in model.model_fields]
    for key in unknown:
        hint = suggestion(key, [*model.model_fields, *_SHORTHAND])
        problems.append(Problem(raw.lines[key], f"unknown key '{key}'{hint}"))
    try:
        return model.model_validate({k: v for k, v in raw.items() if k not in unknown and v is not None})
    except ValidationError as failure:
        problems.extend(Problem(line_of(raw, *e["loc"]), _message(e)) for e in failure.errors())
        return None


def _message(error: Mapping[str, Any]) -> str:
    names = [step for step in error["loc"] if isinstance(step, str) and step != "[key]"]
    where = ".".join(names)
    if error["type"] == "missing":
        return f"'{where}' is missing"
    if error["type"] == "extra_forbidden":
        known = (name for model in _NESTED for name in model.model_fields)
        return f"unknown key '{names[-1]}'{suggestion(names[-1], known)}"
    expected = _EXPECTED.get(error["type"], error["msg"].removeprefix("Input ").removeprefix("String "))
    if error["type"] == "string_pattern_mismatch":
        expected = "should be a language code, such as en or zh-Hans"
        if names[-1] != "language":
            expected = "should be up to 30 small letters, digits and _, starting with a letter"
    found = f" (found '{error['input'][:40]}')" if isinstance(error["input"], str) else ""
    return f"'{where}' {expected}{found}"
