"""Two people act on one form at once, each through a connection of their own."""

from concurrent.futures import ThreadPoolExecutor
from copy import copy
from functools import partial
from threading import Barrier

from django.db import connection

from qolsite.base.refusal import Refusal
from qolsite.interviews import storage
from qolsite.interviews.models import Status
from qolsite.review import actions
from qolsite.review.hashing import content_hash
from tests import study

ROUNDS = 8


def race(*moves):
    """Whether each move was accepted."""
    start = Barrier(len(moves))

    def run(move):
        try:
            connection.ensure_connection()
            start.wait(timeout=30)
            move()
        except Refusal:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(moves)) as pool:
        return list(pool.map(run, moves))


def test_a_correction_and_a_signature_never_both_succeed(
    shared_db, site, participant, interviewer, coordinator
):
    colleague = study.make_user("colleague", "coordinator", site)
    for _ in range(ROUNDS):
        session = study.completed(participant, interviewer, answers={"q1": 7})
        seen = content_hash(session, storage.load(session))
        signed, corrected = race(
            partial(actions.approve, copy(session), by=coordinator, revision=session.revision),
            partial(study.answer, copy(session), colleague, reason="Misheard", q1=3),
        )
        session.refresh_from_db()
        hashes = [signature.content_hash for signature in session.signatures.all()]
        assert signed != corrected
        assert (session.status, study.answers_of(session), hashes) == (
            (Status.APPROVED, {"q1": 7}, [seen]) if signed else (Status.COMPLETED, {"q1": 3}, [])
        )


def test_two_signers_leave_one_signature(shared_db, site, participant, interviewer, coordinator):
    signers = [coordinator, study.make_user("colleague", "coordinator", site)]
    for _ in range(ROUNDS):
        session = study.completed(participant, interviewer)
        accepted = race(
            *(partial(actions.approve, copy(session), by=by, revision=session.revision) for by in signers)
        )
        assert sorted(accepted) == [False, True]
        assert session.signatures.get().signer == signers[accepted.index(True)]
