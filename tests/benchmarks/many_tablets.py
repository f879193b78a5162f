"""200 tablets each save an answer every 5 seconds, with 10,000 forms stored."""

import time
from concurrent.futures import ThreadPoolExecutor
from random import Random
from statistics import quantiles

from qolsite.interviews.models import Response
from qolsite.participants.models import Participant
from tests import study
from tests.benchmarks.frame import Figure, say
from tests.benchmarks.frame.stored import StoredStudy
from tests.servers import Server
from tests.tablet_client import TabletClient, about, tap

DATABASES = ["sqlite", "postgresql"]
FORMS, TABLETS, EVERY, SAVES = 10_000, 200, 5, 6


def interview(tablet, form, answers, first_at):
    """The seconds that each save took, or None where it failed."""
    taken = []
    for turn, answer in enumerate(answers):
        time.sleep(max(0, first_at + turn * EVERY - time.monotonic()))
        began = time.monotonic()
        saved = tablet.is_acknowledged(form.pk, [tap(*answer)], about(form, dict(answers[:turn])))
        taken.append(time.monotonic() - began if saved else None)
    return taken


def run():
    stored, chance = StoredStudy().grow_to(FORMS), Random(1)
    server = Server().start()
    try:
        tablets, forms = [], []
        for n, resident in enumerate(Participant.objects.select_related("site")[:TABLETS]):
            user = study.make_user(f"tablet{n}", "interviewer", resident.site)
            tablets.append(TabletClient(server.port, user))
            forms.append(study.start(resident, user))
        answers = [list(stored.answers(n).items())[:SAVES] for n in range(TABLETS)]
        starts = [time.monotonic() + 1 + chance.uniform(0, EVERY) for _ in tablets]
        with ThreadPoolExecutor(TABLETS) as pool:
            saves = [
                taken for times in pool.map(interview, tablets, forms, answers, starts) for taken in times
            ]
    finally:
        server.kill()
    hundredths = quantiles([1000 * taken for taken in saves if taken is not None], n=100)
    say(f"  {len(saves)} saves: median {hundredths[49]:.0f} ms, 99th percentile {hundredths[98]:.0f} ms")
    yield Figure("many_tablets_errors", saves.count(None), 0)
    yield Figure(
        "many_tablets_answers_lost", TABLETS * SAVES - Response.objects.filter(session__in=forms).count(), 0
    )
