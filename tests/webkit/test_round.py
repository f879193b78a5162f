"""A round with an iPad, served by `qolsite serve` in each of the ways that a study is served."""

from contextlib import ExitStack

import pytest

from qolsite.interviews.models import InterviewSession
from tests.reference import ROOT
from tests.server.launching import Serving, ServingTablets, wait_until
from tests.servers import Server, free_port
from tests.study import answers_of
from tests.webkit.browser import NETWORK_NAME

ORIGINS = {
    "localhost": ("http://localhost", Serving, True),
    "plain HTTP": (f"http://{NETWORK_NAME}", Serving, False),
    "HTTPS": ("https://127.0.0.1", ServingTablets, True),
}


class Laptop(ExitStack):
    """A server that can be stopped, and started again at the same address."""

    def __init__(self, kind, folder):
        super().__init__()
        self.kind, self.folder, self.port = kind, folder, free_port()

    def start(self):
        own = {"QOLSITE_DATA_DIR": str(self.folder / "study"), "PYTHONPATH": str(ROOT)}
        own["QOLSITE_ALLOWED_HOSTS"] = NETWORK_NAME
        self.serving = self.enter_context(self.kind(self.folder, port=self.port, **Server(**own).environment))
        self.serving.ready()

    def stop(self):
        self.close()
        wait_until(lambda: not self.serving.answers())


@pytest.mark.parametrize("way", ORIGINS)
def test_an_interview_outlasts_reloads_and_a_server_that_stops(
    way, ipad, shared_db, tmp_path, interviewer, participant
):
    origin, kind, works_offline = ORIGINS[way]
    with Laptop(kind, tmp_path) as laptop:
        laptop.start()
        pad = ipad(f"{origin}:{laptop.port}")
        pad.sign_in(interviewer)
        assert pad.run("return isSecureContext") is works_offline
        pad.follow("Participants")
        pad.follow(participant.number)
        pad.driver.back()
        pad.follow("Home")
        pad.start_form(participant.number)
        form = InterviewSession.objects.get()

        pad.choose("q1", 7)
        pad.next("q2")
        pad.choose("q2", 3)
        pad.save_state_is("Saved")
        assert answers_of(form) == {"q1": 7, "q2": 3}
        pad.reload()
        pad.is_chosen("q2", 3)

        if works_offline:
            pad.find("html[data-offline=ready]")
        laptop.stop()
        pad.next("q3a")
        pad.choose("q3a", 4)
        pad.choose("q3b", 2)
        pad.save_state_is("2 answers kept on this tablet")
        if works_offline:
            pad.reload()
            pad.is_chosen("q3b", 2)
            pad.save_state_is("2 answers kept on this tablet")
        pad.next("q4a")
        pad.choose("q4a", 1)
        pad.save_state_is("3 answers kept on this tablet")
        assert answers_of(form) == {"q1": 7, "q2": 3}

        laptop.start()
        pad.save_state_is("Saved")
        assert answers_of(form) == {"q1": 7, "q2": 3, "q3a": 4, "q3b": 2, "q4a": 1}

        pad.tap("button", "All questions")
        pad.fill("_reason", "The resident was tired")
        pad.submit("Finish")
        pad.until(lambda: InterviewSession.objects.get().status == "completed", "the finished form")
        pad.sign_out()
        pad.go("/participants/")
        pad.find("button", "Sign in")
