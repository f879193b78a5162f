import re

import pytest

from tests.reference import ROOT

# djLint aims at 110, but leaves a line whole where a break could show.
LONGEST_LINE = 160


@pytest.fixture(scope="module")
def templates():
    paths = sorted((ROOT / "templates").rglob("*.html"))
    assert paths
    return {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in paths}


def test_no_line_of_a_template_is_over_160_characters(templates):
    too_long = [
        f"{name}:{number}"
        for name, source in templates.items()
        for number, line in enumerate(source.splitlines(), 1)
        if len(line) > LONGEST_LINE
    ]
    assert too_long == []


def test_typed_text_does_not_begin_with_a_line_break_of_the_template(templates):
    """The class keeps line breaks, so it would show as an empty line. djLint puts one in every <dd>."""
    broken = re.compile(r'class="[^"]*\btyped\b[^"]*"[^>]*>\n')
    assert [name for name, source in templates.items() if broken.search(source)] == []
