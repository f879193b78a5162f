"""The time that `qolsite import_answers` takes for each form, at two sizes."""

import csv
from io import StringIO
from statistics import median

from django.conf import settings
from django.core.management import call_command

from instruments.answers import is_value
from qolsite.interviews.models import InterviewSession, Questionnaire
from tests import study
from tests.benchmarks.frame import Figure, say
from tests.benchmarks.frame.copies import copy_database, seconds, using
from tests.benchmarks.frame.stored import StoredStudy

DATABASES = ["sqlite", "postgresql"]
FORMS = 200
# Growth in step with the forms gives 1. This leaves the room that an export has: 12 times for 10.
LIMIT = 1.2


def prepare(stored, forms):
    """A file with a form for each of so many participants, and a copy of the study that has them."""
    path = settings.DATA_DIR / f"{forms}.csv"
    items = Questionnaire.objects.get(pk="nhvqol").instrument.items
    with using(database := copy_database(f"enrolled_{forms}")), path.open("w", newline="") as file:
        writer = csv.DictWriter(file, ["participant", "date", *items])
        writer.writeheader()
        for n in range(forms):
            participant = study.enrol(stored.sites[n % len(stored.sites)], f"B{n:07}")
            answers = {item: answer for item, answer in stored.answers(n).items() if is_value(answer)}
            writer.writerow({"participant": participant.number, "date": participant.enrolled_on} | answers)
    return database, path, forms


def import_file(path):
    call_command("import_answers", "nhvqol", str(path), stdout=StringIO(), stderr=StringIO())


def seconds_per_form(database, path, forms, label):
    with using(database):
        fresh = copy_database(label)
    with using(fresh):
        taken = seconds(import_file, path)
        assert InterviewSession.objects.count() == forms
    return taken / forms


def run(forms=FORMS):
    stored = StoredStudy(recorded=0)
    small, large = prepare(stored, forms), prepare(stored, 10 * forms)
    # The first import loads modules and definitions, which would flatter the growth.
    seconds_per_form(*small, "warm")
    growth = []
    for turn in range(5):
        before = seconds_per_form(*small, f"before_{turn}")
        each = seconds_per_form(*large, f"large_{turn}")
        around = (before + seconds_per_form(*small, f"after_{turn}")) / 2
        say(f"  each of {forms} forms {around * 1000:.1f} ms, each of {10 * forms} {each * 1000:.1f} ms")
        growth.append(each / around)
    yield Figure("import_time_per_form_at_10x", median(growth), LIMIT)
