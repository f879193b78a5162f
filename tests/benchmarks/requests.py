"""Saving and the busiest pages with 10,000 forms stored, each beside a bare view that inserts one row."""

import time
from random import Random
from statistics import median

from qolsite.interviews.models import InterviewSession
from qolsite.participants.models import Participant, Visit
from tests import study
from tests.benchmarks.frame import Figure, bare_view, say
from tests.benchmarks.frame.stored import StoredStudy
from tests.servers import Server
from tests.tablet_client import TabletClient, about, tap

DATABASES = ["sqlite", "postgresql"]
FORMS = 10_000
ROUNDS = 80
LIMITS = {
    "one_answer": 3,
    "whole_form": 6,
    "participant_dashboard": 15,
    "review_queue": 15,
    "study_dashboard": 15,
}


def scheduled_study():
    stored = StoredStudy().grow_to(FORMS)
    baseline = Visit.objects.create(name="Baseline", instruments=["nhvqol"])
    Visit.objects.create(name="Follow-up", day=120, instruments=["nhvqol"])
    InterviewSession.objects.update(visit=baseline)
    return stored


def requests_of(stored, tablet, participant, seed):
    """One round's requests, as a path and a body. The single answer is the last of a whole form."""
    *most, last = answers = list(stored.answers(seed).items())
    nearly_done = study.start(participant, stored.coordinator, answers=dict(most))
    empty = study.start(participant, stored.coordinator)
    return {
        "bare": ("/bare/", b""),
        "one_answer": (
            "/sync/",
            tablet.envelope(nearly_done.pk, [tap(*last)], about(nearly_done, dict(most))),
        ),
        "whole_form": (
            "/sync/",
            tablet.envelope(empty.pk, [tap(*answer) for answer in answers], about(empty)),
        ),
        "participant_dashboard": (participant.get_absolute_url(), None),
        "review_queue": ("/review/", None),
        "study_dashboard": ("/study/", None),
    }


def run():
    stored, chance = scheduled_study(), Random(1)
    bare_view.create_table()
    server = Server(QOLSITE_TEST_BARE_VIEW="1").start()
    try:
        tablet = TabletClient(server.port, stored.coordinator)
        residents = Participant.objects.select_related("site")[:ROUNDS]
        rounds = [requests_of(stored, tablet, resident, seed) for seed, resident in enumerate(residents)]
        times = {name: [] for name in rounds[0]}
        for planned in rounds:
            for name in chance.sample(list(planned), len(planned)):
                began = time.perf_counter()
                status, _ = tablet.request(*planned[name])
                times[name].append(1000 * (time.perf_counter() - began))
                assert status == 200, (name, status)
    finally:
        server.kill()
    say("  " + ", ".join(f"{name} {median(taken):.1f} ms" for name, taken in times.items()))
    for name, limit in LIMITS.items():
        yield Figure(f"{name}_over_bare", median(times[name]) / median(times["bare"]), limit)
