"""The whole of `qolsite analyse` beside the CSV export of the same forms."""

import io
import json
from statistics import median

from django.core.management import call_command

from tests.benchmarks.export_csv import export_all
from tests.benchmarks.frame import Figure, say
from tests.benchmarks.frame.copies import seconds
from tests.benchmarks.frame.stored import StoredStudy

DATABASES = ["sqlite", "postgresql"]
FORMS = 10_000


def analyse(output):
    call_command("analyse", "nhvqol", "--json", stdout=output)


def run(forms=FORMS):
    user = StoredStudy().grow_to(forms).coordinator
    first = seconds(analyse, output := io.StringIO())
    found = json.loads(output.getvalue())
    assert found["n"] == forms
    assert all(found["tables"][name]["rows"] for name in ("reliability", "loadings", "odds", "regression"))

    turns = [(seconds(analyse, io.StringIO()), seconds(export_all, user, forms)) for _ in range(7)]
    analysing, exporting = map(median, zip(*turns, strict=True))
    say(f"  {forms} forms: analysis {analysing:.2f} s, export {exporting:.2f} s")
    say(f"  the first analysis, which loads the statistics libraries, {first:.2f} s")
    yield Figure("analysis_over_export", median(ours / theirs for ours, theirs in turns), 3)
