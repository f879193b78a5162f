"""A program that was written against a release finds all that it used."""

import inspect
from importlib import import_module
from inspect import Parameter

import pytest

from tests.release.freeze import public
from tests.release.installation import read_json

POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
OPEN_ENDED = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


@pytest.fixture(scope="module")
def released(release):
    return read_json(release / "public.json")


def takes_every_call(then, now):
    """Whether each call that fitted the parameters `then` fits `now`, and means the same."""
    old, new = (inspect.signature(eval(f"lambda {text}: None")).parameters for text in (then, now))
    old_order, new_order = ([p.name for p in each.values() if p.kind in POSITIONAL] for each in (old, new))
    kinds = {p.kind for p in new.values()}

    def is_kept(p):
        if p.kind in OPEN_ENDED:
            return p.kind in kinds
        if p.name not in new or new[p.name].kind not in (p.kind, Parameter.POSITIONAL_OR_KEYWORD):
            return False
        return p.default is p.empty or new[p.name].default == p.default

    added = [p for p in new.values() if p.name not in old and p.kind not in OPEN_ENDED]
    return (
        new_order[: len(old_order)] == old_order
        and all(map(is_kept, old.values()))
        and all(p.default is not p.empty for p in added)
    )


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("a, b=1, *, c", True),
        ("a, b=1, d=2, *, c=3, e=4", True),
        ("a, b=1, c=3", True),
        ("a, *, c", False),
        ("a, b, *, c", False),
        ("a, b=2, *, c", False),
        ("a, d=2, b=1, *, c", False),
        ("a, *, b=1, c", False),
        ("z, b=1, *, c", False),
        ("a, b=1, *, c, d", False),
    ],
)
def test_only_optional_parameters_may_be_added(now, fits):
    assert takes_every_call("a, b=1, *, c", now) is fits


def test_every_public_name_is_there_and_takes_the_same_calls(released):
    broken = []
    for module, names in released["modules"].items():
        imported = import_module(module)
        for name, then in names.items():
            try:
                value = public.find(imported, name)
            except AttributeError:
                broken.append(f"{module}.{name} is gone")
                continue
            if then is not None and not takes_every_call(then, now := public.parameters(value)):
                broken.append(f"{module}.{name} took ({then}) and takes ({now})")
    assert broken == []


def test_every_route_keeps_its_name_and_address(released):
    routes = public.routes()
    assert {name: routes.get(name) for name in released["routes"]} == released["routes"]


def test_every_command_takes_the_same_arguments(released):
    commands = public.commands()
    for command, arguments in released["commands"].items():
        for name, then in arguments.items():
            now = commands[command][name]
            assert (now["takes"], now["default"]) == (then["takes"], then["default"]), (command, name)
            assert then["required"] or not now["required"], (command, name)
            if now["choices"]:
                assert then["choices"] and set(then["choices"]) <= set(now["choices"]), (command, name)
        added = {name: now for name, now in commands[command].items() if name not in arguments}
        assert [name for name, now in added.items() if now["required"]] == [], command
