from tests.release.conftest import own_study, release  # noqa: F401
from tests.release.installation import read_json
from tests.release.old_tablet import LOAD, WAITING


def test_the_storage_of_a_released_tablet_arrives_whole(ipad, own_study, release):  # noqa: F811
    pad = ipad(own_study.url)
    pad.go("/healthz")
    pad.run(f"return ({LOAD})(arguments[0])", read_json(release / "tablet.json"))
    pad.sign_in("interviewer")
    pad.until(lambda: pad.run(f"return ({WAITING})()") == 0, "an empty queue")
    assert own_study.forms() == read_json(release / "after_the_queue.json")["forms"]
