from concurrent.futures import ThreadPoolExecutor
from datetime import date
from random import Random
from threading import Barrier

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from instruments import load
from instruments.loading import builtin_ids
from qolsite.accounts.models import Site
from qolsite.demo.simulator import Respondent, Simulator
from qolsite.imports.answers import AnswerImport
from qolsite.imports.plan import Options
from qolsite.interviews import lifecycle
from qolsite.interviews.models import InterviewSession, Mode, Status
from qolsite.participants.models import Visit
from qolsite.review.actions import approve
from tests import study
from tests.exports import exported
from tests.imports.imported import answers, counts, participants, places, problems
from tests.instruments.tables.files import as_csv, as_xlsx

HEADER = "participant,date,visit,q5a,q5b\n"
ONE = HEADER + "001017,2026-02-03,,2,1\n"


def held():
    """Free text is left out, as it is from an export."""
    return {
        session.pk: (
            (session.participant.number, session.participant.site.name, session.date, str(session.visit)),
            {name: a for name, a in study.answers_of(session).items() if type(a) is not str},
            study.scores_of(session),
        )
        for session in InterviewSession.objects.all()
    }


@pytest.mark.slow
@pytest.mark.parametrize("instrument", builtin_ids())
def test_an_export_imported_into_an_empty_study_gives_the_same_answers_and_scores(db, instrument):
    simulator = Simulator(load(instrument))
    with transaction.atomic():
        site, visit = Site.objects.create(name="Résidence Bélair"), Visit.objects.create(name="Baseline")
        residents = [study.enrol(site, number, sex="female") for number in ("001017", "100000")]
        for n in range(6):
            given = list(simulator.answers(Respondent(str(n), n - 3), Random(n)).items())
            given = dict(given[: len(given) // 2] if n == 5 else given)
            options = {"visit": visit, "on": date(2026, 2, 3), "repeat_reason": "Again"}
            study.completed(residents[n % 2], study.OWNER, instrument, given, **options)
        before, file = held(), exported.content(instrument, missing="codes")
        for own in (file, exported.content(instrument)):
            assert (participants(own).present, answers(own, instrument).present) == (2, 6)
        transaction.set_rollback(True)
    assert held() == {}
    participants(file, create=True)
    answers(file, instrument)
    assert held() == before


@pytest.mark.parametrize("save", [lambda rows: as_csv(rows, ";", "\r\n", "cp1252"), as_xlsx])
def test_a_file_saved_again_by_excel_imports_the_same(participant, save):
    study.enrol(participant.site, "100000")
    rows = [["participant", "date", "visit", "q8a"]]
    rows += [[number, "2026-02-03", "Été", 3] for number in ("001017", 100000)]
    answers(save(rows))
    assert sorted((who[0], who[3], given) for who, given, _ in held().values()) == [
        ("001017", "Été", {"q8a": 3}),
        ("100000", "Été", {"q8a": 3}),
    ]
    assert answers(as_csv(rows)).present == 2


def test_whoever_imports_a_form_can_sign_it(participant, coordinator):
    answers(ONE, by=coordinator)
    session = InterviewSession.objects.get()
    assert (session.status, session.mode, session.interviewer) == (Status.COMPLETED, Mode.IMPORT, None)
    approve(session, by=coordinator, revision=session.revision)
    assert InterviewSession.objects.get().status == Status.APPROVED


def test_a_follow_up_counts_if_its_gate_is_blank(participant):
    answers(HEADER + "001017,2026-02-03,,,1\n")
    assert study.answers_of(InterviewSession.objects.get()) == {"q5b": 1}


def test_the_same_file_twice_changes_nothing(participant):
    content = ONE + "001017,2026-02-03,,2,1\n001017,2026-03-03,Month 1,NA,\n"
    assert len(answers(content).new) == 2
    before = counts()
    assert answers(content).present == 2
    assert counts() == before


def test_two_imports_that_race_add_each_form_once(shared_db, participant):
    checked = Barrier(2)

    def run(_):
        try:
            file = AnswerImport(load("nhvqol"), ONE.encode(), Options())
            assert file.preview(by=study.OWNER).new
            checked.wait(timeout=60)
            return len(file.run(by=study.OWNER).new)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(run, range(2))) == [0, 1]
    assert InterviewSession.objects.count() == 1


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("001017,2026-02-03,,2,2", "q5b"),
        ("001017,2026-02-03,,2,", "q5b"),
    ],
)
def test_a_row_that_differs_from_its_form_is_refused(participant, row, column):
    answers(ONE)
    assert places(problems(answers, f"{HEADER}{row}\n")) == [(2, column)]


def test_a_voided_form_stays_voided_and_can_be_replaced(participant):
    answers(ONE)
    lifecycle.move(InterviewSession.objects.get(), Status.VOIDED, "form.voided", by=study.OWNER)
    assert answers(ONE).new == []
    assert len(answers(HEADER + "001017,2026-02-03,,2,2\n").new) == 1


def test_two_rows_for_one_day_are_two_forms_only_with_a_session_column(participant):
    assert places(problems(answers, ONE + "001017,2026-02-03,,2,2\n")) == [(3, "participant")]
    content = "session,participant,date,q8a\n1,001017,2026-02-03,2\n2,001017,2026-02-03,3\n"
    assert (len(answers(content).new), answers(content).present) == (2, 2)


def test_every_problem_is_listed_and_nothing_is_added(participant):
    Visit.objects.create(name="Baseline")
    content = ONE + "1017,2026-02-04,,2,1\n001017,,,2,1\n001017,2199-01-01,Week 2,2,77\n"
    found = problems(answers, content)
    assert places(found) == [(3, "participant"), (4, "date"), (5, "q5b"), (5, "date"), (5, "visit")]
    assert "If it is 001017" in found[0].message and "--create-visits" in found[-1].message


def test_a_failure_half_way_leaves_nothing(participant):
    def interrupt(done, total):
        raise KeyboardInterrupt

    before = counts()
    with pytest.raises(KeyboardInterrupt):
        AnswerImport(load("nhvqol"), ONE.encode(), Options()).run(by=study.OWNER, progress=interrupt)
    assert counts() == before


def test_a_study_without_a_schedule_gets_the_files_visits(participant):
    answers(HEADER + "001017,2026-01-05,Baseline,2,1\n001017,2026-02-04,Month 1,2,1\n")
    answers(HEADER + "001017,2026-03-06,Month 2,2,1\n", create=True)
    visits = Visit.objects.values_list("name", "day", "instruments")
    assert list(visits) == [("Baseline", 0, []), ("Month 1", 30, []), ("Month 2", 60, [])]


def test_a_participant_at_another_site_is_as_good_as_unknown(participant, outsider):
    assert "not enrolled at your sites" in problems(answers, ONE, by=outsider)[0].message


def test_checking_takes_no_query_for_each_row(participant):
    def queries(days):
        content = HEADER + "".join(f"001017,2026-01-{day:02},,2,1\n" for day in range(1, days + 1))
        answers(content)
        with CaptureQueriesContext(connection) as seen:
            answers(content)
        return len(seen)

    assert queries(2) == queries(20)


def test_adding_a_form_does_not_search_all_forms_of_its_visit(participant):
    study.start(participant, study.OWNER)
    forms = lifecycle.same_visit_forms(participant, "nhvqol", Visit.objects.create(name="Baseline"))
    assert not forms.exists()
    if connection.vendor == "sqlite":
        assert "(participant_id=?)" in forms.explain()
