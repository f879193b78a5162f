from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from qolsite.accounts.models import Site
from qolsite.audit.models import AuditEvent
from qolsite.erasure.actions import erase
from qolsite.participants.models import Participant
from tests.imports.imported import counts, participants, places, problems
from tests.instruments.tables.files import as_csv, as_xlsx
from tests.study import OWNER

LIST = [
    ["Participant", "Site", "Name", "Year of birth", "Sex", "Consent date"],
    ["001017", "Résidence Bélair", "Nan", "1938", "F", "25/01/2026"],
    ["100000", "résidence bélair", "Testnamé, Private", "NA", "male", "03/02/2026"],
]
FILES = {
    "utf-8": as_csv(LIST),
    "cp1252 with semicolons": as_csv(LIST, ";", "\r\n", "cp1252"),
    "xlsx": as_xlsx([*LIST[:2], [100000, *LIST[2][1:]]]),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_list_arrives_the_same_from_each_kind_of_file(db, kind):
    participants(FILES[kind], create=True)
    fields = ["number", "site__name", "name", "birth_year", "sex", "consent_date"]
    assert list(Participant.objects.values_list(*fields)) == [
        ("001017", "Résidence Bélair", "Nan", 1938, "female", date(2026, 1, 25)),
        ("100000", "Résidence Bélair", "Testnamé, Private", None, "male", date(2026, 2, 3)),
    ]
    assert "Private" not in str(list(AuditEvent.objects.values()))


def test_the_same_list_twice_changes_nothing(db):
    participants(FILES["utf-8"], create=True)
    before = counts()
    assert participants(FILES["xlsx"], create=True).present == 2
    assert counts() == before


def test_every_problem_is_listed_and_nothing_is_added(site):
    content = (
        "participant,site,birth_year,sex,consent_date\n1,Maple Court,,,\n,Maple Court,,,\n2,Elm,,,\n"
        "3,Maple Court,1066,2,2199-01-01\n1e+05,Maple Court,,,\n1,Elm,,,\n"
    )
    assert places(problems(participants, content)) == [
        (3, "participant"),
        (4, "site"),
        (5, "sex"),
        (5, "birth_year"),
        (5, "consent_date"),
        (6, "participant"),
        (7, "site"),
    ]


def test_other_details_for_an_enrolled_participant_are_refused_without_showing_a_name(participant):
    found = problems(participants, "participant,site,name,birth_year\n001017,Maple Court,Othername,1940\n")
    assert places(found) == [(2, "name"), (2, "birth_year")]
    assert "Othername" not in str(found) and "Testname" not in str(found)


def test_an_erased_name_does_not_come_back(participant):
    erase(participant, by=OWNER, reason="Asked for")
    plan = participants("participant,site,name\n001017,Maple Court,Testname Private\n")
    assert "erased" in plan.warnings[0]
    assert Participant.objects.get().name == ""


def test_a_number_that_lost_its_zeros_is_pointed_out(participant):
    assert "leading zeros" in participants("participant,site\n1017,Maple Court\n").warnings[0]


def test_a_coordinator_imports_only_at_their_own_sites(participant, outsider, interviewer):
    content = "participant,site,birth_year\n7,Maple Court,\n8,Elm,\n001017,Résidence Bélair,1900\n"
    found = problems(participants, content, by=outsider, create=True)
    assert places(found) == [(2, "site"), (3, "site"), (4, "participant")]
    assert "1938" not in str(found) and Site.objects.count() == 2
    with pytest.raises(PermissionDenied):
        participants("participant,site\n7,Maple Court\n", by=interviewer)
