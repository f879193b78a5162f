"""What a program may have been written against: modules, names, routes, commands and flags."""

import ast
import inspect
import json
from enum import Enum
from importlib import import_module
from pathlib import Path

from django.core.management import BaseCommand, get_commands, load_command_class
from django.urls import URLResolver, get_resolver
from pydantic import BaseModel

PACKAGES = ("instruments", "qolsite")
PLAIN = (bool, int, float, str, type(None))


def listing():
    return {
        "modules": {name: _names(import_module(name)) for name in _module_names()},
        "routes": routes(),
        "commands": commands(),
    }


def as_text(found, depth=0):
    """JSON with a line for each name."""
    if not (isinstance(found, dict) and found and depth < 3):
        return json.dumps(found)
    lines = (f"{' ' * depth} {json.dumps(key)}: {as_text(value, depth + 1)}" for key, value in found.items())
    return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}" + "\n" * (depth == 0)


def _module_names():
    for package in PACKAGES:
        folder = Path(import_module(package).__file__).parent
        for path in sorted(folder.rglob("*.py")):
            parts = path.relative_to(folder.parent).with_suffix("").parts
            if "migrations" not in parts and parts[-1] != "__main__":
                yield ".".join(parts).removesuffix(".__init__")


def _declared(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names = target.elts if isinstance(target, ast.Tuple) else [target]
                yield from ((name.id, node) for name in names if isinstance(name, ast.Name))


def _names(module):
    """Each name that the module defines or exports, and Class.member, with parameters if it takes any."""
    declared = dict(_declared(ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body))
    for name, node in list(declared.items()):
        if isinstance(node, ast.ClassDef):
            declared |= {
                f"{name}.{member}": inner for member, inner in _declared(node.body) if member != "Meta"
            }
    found = {}
    for name in [*declared, *getattr(module, "__all__", ())]:
        if not any(part.startswith("_") for part in name.split(".")):
            is_value = isinstance(declared.get(name), ast.Assign | ast.AnnAssign)
            found[name] = None if is_value else _own_parameters(find(module, name))
    return found


def find(module, name):
    """Raises AttributeError if it is not there. A field that only instances have gives None."""
    owner, _, member = name.rpartition(".")
    if not owner:
        return getattr(module, name)
    owner = getattr(module, owner)
    fields = [*getattr(owner, "declared_fields", ()), *getattr(owner, "declared_filters", ())]
    fields += [field for base in owner.__mro__ for field in (*vars(base), *inspect.get_annotations(base))]
    if member in fields or hasattr(owner, member):
        return getattr(owner, member, None)
    raise AttributeError(name)


def _own_parameters(value):
    """What a library's constructor takes is the library's to change."""
    if inspect.isclass(value) and not issubclass(value, BaseModel):
        maker = next(base for base in value.__mro__ if "__init__" in vars(base))
        if maker is not object and maker.__module__.partition(".")[0] not in PACKAGES:
            return None
    return parameters(value) if callable(value) else None


def parameters(function):
    """As they would follow `lambda`. A default that is no plain value is Ellipsis."""
    bare = [
        each.replace(
            annotation=each.empty,
            default=each.default if each.default is each.empty else _plain(each.default),
        )
        for each in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(bare))[1:-1]


def _plain(value, otherwise=...):
    value = value.value if isinstance(value, Enum) else value
    return value if isinstance(value, PLAIN) and repr(value) not in ("nan", "inf") else otherwise


def routes(patterns=None, prefix="/", namespace=""):
    found = {}
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            inner = f"{each.namespace}:" if each.namespace else ""
            found |= routes(each.url_patterns, f"{prefix}{each.pattern}", namespace + inner)
        else:
            found[f"{namespace}{each.name}"] = f"{prefix}{each.pattern}"
    return found


def commands():
    ours = {name: app for name, app in sorted(get_commands().items()) if app.startswith("qolsite.")}
    return {
        name: _arguments(load_command_class(app, name).create_parser("qolsite", name))
        for name, app in ours.items()
    }


def _arguments(parser):
    """By flag, or by place for those that have none. Django's own flags are left out."""
    found, place = {}, 0
    stock = BaseCommand().create_parser("qolsite", "")._option_string_actions
    for action in parser._actions:
        place += not action.option_strings
        for name in action.option_strings or [f"argument {place}"]:
            found[name] = {
                "takes": action.nargs,
                "required": action.required,
                "default": _plain(action.default, "..."),
                "choices": action.choices and list(action.choices),
            }
    return {name: argument for name, argument in found.items() if name not in stock}
