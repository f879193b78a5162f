import threading
import time
from contextlib import closing
from random import Random

import pytest

from qolsite.audit.models import AuditEvent
from qolsite.interviews.models import Conflict
from tests import study
from tests.backups.sleep_study import findings
from tests.backups.trouble import troubled_server
from tests.server.launching import wait_until
from tests.servers import Server
from tests.tablet_client import TabletClient, tap

pytestmark = pytest.mark.slow

KILLS, TABLETS = 20, 4


def saved_in_trail(form):
    events = AuditEvent.objects.filter(session_id=form.pk, action="answers.saved").order_by("id")
    return [entry["new"] for event in events for entry in event.changes]


class Typist(threading.Thread):
    """Saves a new text again and again. Like a tablet, it resends a change only until it is acknowledged."""

    def __init__(self, port, user, form):
        super().__init__(daemon=True)
        self.client, self.form = TabletClient(port, user), form
        self.acknowledged, self.failures = [], 0
        self.is_last, self.gives_up = False, False

    def run(self):
        with closing(self.client.connection):
            old = None
            while not self.is_last:
                new = f"Answer {len(self.acknowledged)}"
                change = tap("remark", new, old)
                while not self.client.is_acknowledged(self.form.pk, [change]):
                    if self.gives_up:
                        return
                    self.failures += 1
                    time.sleep(0.15)
                self.acknowledged.append(old := new)


def test_twenty_kills_under_load_lose_and_double_no_answer(shared_db, forms, participant, interviewer):
    server, chance = Server().start(), Random(1)
    typists = [
        Typist(server.port, interviewer, study.start(participant, interviewer, "diary"))
        for _ in range(TABLETS)
    ]
    try:
        for typist in typists:
            typist.start()
        for kill in range(KILLS):
            counts = {typist: len(typist.acknowledged) for typist in typists}
            wait_until(lambda counts=counts: all(len(t.acknowledged) > n for t, n in counts.items()))
            # Also while the server is saving, which must raise no false alarm.
            assert kill % 5 or findings() == []
            time.sleep(chance.uniform(0, 0.1))
            server.kill()
            server.start()
        for typist in typists:
            typist.is_last = True
        wait_until(lambda: not any(typist.is_alive() for typist in typists))
    finally:
        for typist in typists:
            typist.is_last = typist.gives_up = True
        if server.process.poll() is None:
            server.kill()

    for typist in typists:
        assert typist.failures >= KILLS
        assert saved_in_trail(typist.form) == typist.acknowledged
        assert study.answers_of(typist.form) == {"remark": typist.acknowledged[-1]}
        assert not Conflict.objects.filter(session=typist.form).exists()
    assert findings() == []


def test_a_save_is_not_acknowledged_while_the_database_is_down_or_the_disk_full(
    shared_db, session, interviewer
):
    with troubled_server() as (server, troubles):
        tablet, saved = TabletClient(server.port, interviewer), [1]
        with closing(tablet.connection):
            assert tablet.is_acknowledged(session.pk, [tap("q1", 1)])
            for trouble in troubles.values():
                change = tap("q1", saved[-1] + 1, saved[-1])
                with trouble():
                    for _ in range(3):
                        assert tablet.request("/sync/", tablet.envelope(session.pk, [change]))[0] >= 500
                    assert saved_in_trail(session) == saved
                assert tablet.is_acknowledged(session.pk, [change])
                saved.append(change["new"])
    assert saved_in_trail(session) == [1, 2, 3]
    assert findings() == []
