from tests.reference import ROOT

# djLint aims at 110, but never breaks a line where white space could show.
LONGEST_LINE = 160


def test_no_line_of_a_template_is_over_160_characters():
    templates = sorted((ROOT / "templates").rglob("*.html"))
    assert len(templates) > 100
    too_long = [
        f"{path.relative_to(ROOT)}:{number}"
        for path in templates
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if len(line) > LONGEST_LINE
    ]
    assert too_long == []
