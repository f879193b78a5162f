"""Small definitions for tests. In `form`, the first item is on line 6."""

from textwrap import dedent, indent

from instruments import parse


def written(*items, rest=""):
    """A definition with one item to a line, each a yes-or-no question unless it says otherwise."""
    lines = [
        f"{{like: ask, {item}}}" if "type:" not in item else f"{{text: Asked, {item}}}" for item in items
    ]
    return (
        "id: trial\n"
        "title: Trial\n"
        "templates: {ask: {text: Asked, options: {1: Yes, 2: No}}}\n"
        "sections:\n"
        "  - items:\n" + indent("\n".join(lines), "      - ") + "\n" + dedent(rest).lstrip("\n")
    )


def form(*items, rest=""):
    return parse(written(*items, rest=rest))
