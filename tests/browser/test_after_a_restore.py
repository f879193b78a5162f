"""A tablet that was away while the study was restored."""

from qolsite.backups.backup import back_up
from qolsite.backups.restore import restore
from qolsite.interviews.models import InterviewSession, UnplacedForm
from tests import study
from tests.backups.test_backup import empty_the_study
from tests.browser.field import finish, save_state_is, says, start_at_desk
from tests.browser.test_offline import go_offline


def restore_meanwhile(bedside, backup):
    bedside.page.goto("about:blank")
    empty_the_study()
    restore(backup)


def test_an_offline_interview_of_a_resident_whom_the_backup_lacks_waits_for_the_coordinator(
    roaming, tablet, wifi, site, interviewer, coordinator, tmp_path
):
    back_up(tmp_path / "backup")
    study.enrol(site, "002")
    go_offline(roaming, wifi)
    start_at_desk(roaming, "002")
    roaming.choose("q1", 3)
    finish(roaming)
    roaming.page.wait_for_url("**/offline/")
    restore_meanwhile(roaming, tmp_path / "backup")
    for number in ("003", "002"):
        study.enrol(site, number)
    wifi.down = False
    roaming.sign_in(interviewer)
    says(roaming, "Everything on this tablet has been sent")
    assert not InterviewSession.objects.exists()
    assert UnplacedForm.objects.get().about["number"] == "002"
    says(tablet(coordinator), "held")


def test_the_tablet_gives_back_open_forms_that_the_backup_lacks_in_whole_or_in_part(
    roaming, session, interviewer, tmp_path
):
    back_up(tmp_path / "backup")
    for form in (session, study.start(session.participant, interviewer, "eq5d3l")):
        roaming.open(form)
        roaming.choose(next(iter(form.instrument.items)), 3)
        save_state_is(roaming, "Saved")
    restore_meanwhile(roaming, tmp_path / "backup")
    roaming.sign_in(interviewer)
    roaming.until(lambda: study.answers_of(session) == {"q1": 3} and UnplacedForm.objects.exists())
    assert UnplacedForm.objects.get().about["answers"] == {"mo": 3}
