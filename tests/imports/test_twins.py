"""Numbers and names that read the same. The first release stored such twins, so these are made directly."""

from datetime import date
from uuid import uuid4

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from instruments import load
from qolsite.accounts.models import Site
from qolsite.analysis.from_file import AnswerFile
from qolsite.imports.plan import Options
from qolsite.interviews.models import InterviewSession
from qolsite.participants.models import Participant, Visit
from tests import study
from tests.exports.exported import content, table
from tests.imports.imported import answers, participants, places, problems

TWINS = [("É03", "é03"), ("7003", "70\u200b03"), ("7001", "７００１"), ("A 01", "A\u00a001")]
each_pair = pytest.mark.parametrize(("one", "other"), TWINS, ids=["case", "invisible", "width", "space"])


def stored_twins(site, *numbers):
    for place, number in enumerate(numbers):
        resident = study.enrol(site, f"x{place}")
        study.completed(resident, study.OWNER, answers={"q1": place}, on=date(2026, 2, 3))
        Participant.objects.filter(pk=resident.pk).update(number=number)


@each_pair
def test_a_list_with_twins_is_refused(site, one, other):
    found = problems(participants, f"participant,site\n{one},Maple Court\n{other},Maple Court\n")
    assert places(found) == [(3, "participant")] and "in row 2" in found[0].message


@each_pair
def test_another_spelling_finds_the_resident_the_home_and_the_visit(db, one, other):
    study.enrol(Site.objects.create(name=one), one)
    Visit.objects.create(name=one)
    assert participants(f"participant,site\n{other},{other}\n").present == 1
    answers(f"participant,date,visit,q1\n{other},2026-02-03,{other},1\n")
    assert InterviewSession.objects.get().visit.name == one


@each_pair
def test_an_export_of_twins_is_not_merged_into_the_one_that_a_study_has(site, one, other):
    study.enrol(site, one)
    found = problems(answers, f"participant,date,q1\n{one},2026-02-03,1\n{other},2026-02-04,2\n")
    assert places(found) == [(3, "participant")]


@each_pair
def test_an_export_of_twin_homes_or_visits_is_refused(participant, one, other):
    header = "session,participant,date,site,visit,q1\n"
    homes = f"{header}{uuid4()},1,2026-02-03,{one},,1\n{uuid4()},2,2026-02-03,{other},,1\n"
    assert places(problems(participants, homes, create=True)) == [(3, "site")]
    visits = f"{header}{uuid4()},001017,2026-02-03,,{one},1\n{uuid4()},001017,2026-02-04,,{other},1\n"
    assert places(problems(answers, visits, create=True)) == [(3, "visit")]


@each_pair
def test_stored_twins_stay_two_in_an_import_and_an_analysis_of_their_export(site, one, other, tmp_path):
    if connection.vendor == "postgresql" and one.lower() == other:
        pytest.skip("PostgreSQL has never stored these two")
    stored_twins(site, one, other)
    assert (participants(content()).present, answers(content()).present) == (2, 2)
    (tmp_path / "forms.csv").write_bytes(content())
    forms = AnswerFile(load("nhvqol"), tmp_path / "forms.csv", Options()).forms(None, [], None)
    assert sorted(forms.scores["general_vision"]) == [0, 10]


def test_a_third_spelling_of_stored_twins_is_refused(site):
    stored_twins(site, "7001", "７００１")
    for importing in (answers, participants):
        [problem] = problems(importing, "participant,site,date,q1\n７001,Maple Court,2026-03-03,1\n")
        assert "more than one" in problem.message


def test_a_filter_finds_a_home_by_its_twin_but_chooses_between_no_twins(participant, capsysbinary):
    study.completed(participant, study.OWNER)
    call_command("export", "nhvqol", "--site", "maple\u00a0court")
    assert len(table(capsysbinary.readouterr().out)) == 1
    Site.objects.bulk_create([Site(name="Maple\u200b Court")])
    with pytest.raises(CommandError, match="more than one"):
        call_command("export", "nhvqol", "--site", "maple court")


@pytest.mark.parametrize("typed", ["７００１", "７001"], ids=["theirs", "third"])
def test_a_row_for_the_twin_at_another_home_is_not_given_to_ones_own(site, other_site, coordinator, typed):
    study.enrol(site, "7001")
    Participant.objects.filter(pk=study.enrol(other_site, "x").pk).update(number="７００１")
    [problem] = problems(answers, f"participant,date,q1\n{typed},2026-02-03,1\n", by=coordinator)
    assert problem.message.startswith(f"'{typed}' is not enrolled at your sites.")
    assert "７００１" not in problem.message.removeprefix(f"'{typed}'")
    assert len(answers("participant,date,q1\n7001,2026-02-03,1\n", by=coordinator).new) == 1


def test_the_twin_of_ones_home_is_not_taken_for_it(participant, coordinator):
    Site.objects.bulk_create([Site(name="Maple\u00a0Court")])
    file = "participant,site,date,q1\n{},Maple\u00a0Court,2026-02-03,1\n"
    assert places(problems(participants, file.format("2"), by=coordinator)) == [(2, "site")]
    assert "not one of yours" in answers(file.format("001017"), by=coordinator).warnings[-1]


def test_a_doubled_space_in_a_typed_file_makes_no_second_resident(site):
    file = "participant,site,date,q1\nA 01,Maple Court,2026-02-03,1\nA  01,Maple Court,2026-02-04,2\n"
    assert [resident.number for resident in participants(file).new] == ["A 01"]
    assert [form.participant.number for form in answers(file).new] == ["A 01", "A 01"]


def test_a_doubled_space_still_tells_stored_twins_apart(site):
    stored_twins(site, "A 01", "A  01")
    assert answers("participant,date,q1\nA  01,2026-03-03,1\n").new[0].participant.number == "A  01"
    assert (participants(content()).present, answers(content()).present) == (2, 3)


def test_a_typed_list_with_a_session_column_is_no_export(participant, other_site, tmp_path):
    header = "session,participant,site,date,q1\n"
    assert places(problems(participants, f"{header}1,001017,{other_site},2026-02-03,1\n")) == [(2, "site")]
    two_homes = f"{header}1,2,{other_site},2026-02-03,1\n2,2,Maple Court,2026-02-04,1\n"
    assert places(problems(participants, two_homes)) == [(3, "site")]
    participants(f"{header}1,2,Maple Court,2026-02-03,1\n")
    assert Participant.objects.get(number="2").enrolled_on == date(2026, 2, 3)
    (tmp_path / "typed.csv").write_bytes("session,participant,q1\n1,É03,1\n2,é03,2\n".encode())
    forms = AnswerFile(load("nhvqol"), tmp_path / "typed.csv", Options()).forms(None, [], None)
    assert forms.participants == ["É03"]
