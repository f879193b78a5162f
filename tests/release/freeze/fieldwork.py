"""A small study with one of everything, made through the release's own actions."""

from datetime import date
from types import SimpleNamespace

from qolsite.interviews.library import uploads
from qolsite.interviews.library.actions import choose_instruments, load_wording
from qolsite.participants.scheduling import miss_visit, save_visit

from instruments import Missing
from qolsite.accounts import actions as accounts
from qolsite.accounts.models import Site, User
from qolsite.interviews.recording import Change, record
from qolsite.participants import actions as participants
from qolsite.participants.models import Visit
from qolsite.review import actions as review
from qolsite.review import queries
from tests.study import OWNER, PASSWORD, answer, completed, start

DIARY = """\
id: diary
title: Sleep diary
options:
  often: {1: Never, 2: Sometimes, 3: Daily}
sections:
  - items:
      - id: nap
        text: Do you nap?
        options: often
        points: {1: 100, 2: 50, 3: 0}
        follow_up: {id: helps, if: [2, 3], text: Does it help?, options: {1: Yes, 2: No}}
      - {id: doze, text: Do you doze at meals?, options: often, points: {1: 100, 2: 0.2, 3: 0}}
      - {id: hours, type: decimal, min: 0, max: 24, text: Hours asleep}
      - {id: remark, type: text, text: Anything else?}
scales:
  - {id: alert, title: Alertness, basis: provisional, items: [nap, doze]}
"""
WORDING = "instrument: diary\nname: Plain\nlanguage: en\ntexts:\n  nap.text: Do you sleep by day?\n"
AWKWARD = 'Misses Zoë 👵 \\N %s, <b>\n"both"\ttabs'
FEBRUARY, MAY = date(2026, 2, 3), date(2026, 5, 12)


def whole_nhvqol():
    answers = {"q1": 7, "q2": 2}
    for question in range(3, 58):
        answers |= {f"q{question}a": 1 if question >= 51 else 2, f"q{question}b": 2}
    return answers


def set_up():
    admin = accounts.found_study(
        accounts.new_setup_token(),
        study_name="Frozen study",
        username="admin",
        full_name="Test admin",
        password=PASSWORD,
    )
    maple = accounts.save_site(Site(name="Maple Court", time_zone="America/Chicago"), by=admin)
    belair = accounts.save_site(Site(name="Résidence Bélair", time_zone="Europe/Paris"), by=admin)

    def user(name, *sites):
        new = User(username=name, full_name=f"Test {name}", roles=[name.removeprefix("second_")])
        return accounts.save_user(new, sites=sites, by=OWNER, password=PASSWORD)

    interviewer, second = user("interviewer", maple, belair), user("second_interviewer", maple)
    coordinator, statistician = user("coordinator", maple, belair), user("statistician")

    uploads.publish(uploads.read(DIARY).ticket, by=admin)
    load_wording("diary", WORDING, by=admin)
    choose_instruments(["nhvqol", "eq5d3l", "diary"], by=admin)
    baseline = save_visit(Visit(name="Baseline", days_late=30, instruments=["nhvqol", "diary"]), by=admin)
    later = save_visit(Visit(name="Four months", day=120, days_early=14, instruments=["nhvqol"]), by=admin)
    return SimpleNamespace(**locals())


def enrol(study):
    """Out of order, so that no resident's number is their row's id."""
    study.residents = {}
    for number, site, details in [
        ("003", study.belair, {"name": "Zoë Testname", "room": "2A", "sex": "female", "group": "Control"}),
        ("001", study.maple, {"name": "Testname One", "room": "12B", "birth_year": 1938, "group": "Glasses"}),
        ("004", study.belair, {"birth_year": 1929, "sex": "male", "group": "Glasses"}),
        ("005", study.maple, {}),
        ("002", study.maple, {"birth_year": 1941, "sex": "female", "group": "Control"}),
    ]:
        day = date(2026, 1, 5)
        study.residents[number] = participants.enrol(
            by=study.interviewer, number=number, site=site, consent_date=day, enrolled_on=day, **details
        )


def run():
    study = set_up()
    enrol(study)
    one, two, three, four, five = (study.residents[f"00{n}"] for n in range(1, 6))
    interviewer, coordinator = study.interviewer, study.coordinator
    baseline, later = {"visit": study.baseline, "on": FEBRUARY}, {"visit": study.later, "on": MAY}

    def sign(form):
        form.refresh_from_db()
        review.approve(form, by=coordinator, revision=form.revision)

    # Signed after a query.
    form = completed(one, interviewer, "nhvqol", whole_nhvqol(), **baseline)
    queries.ask(form, "q2", by=coordinator, text="Was it really Very good?")
    queries.correct(form, "q2", [Change("q2", 3)], by=interviewer, reason="It was Good")
    queries.close(form, "q2", by=coordinator, seen=form.queries.get().messages.last().pk)
    sign(form)

    # Signed, reopened, corrected and signed again, in the study's own definition and wording.
    answers = {"nap": 2, "helps": 1, "doze": 2, "hours": 0.3, "remark": AWKWARD}
    form = completed(one, interviewer, "diary", answers, **baseline)
    sign(form)
    review.reopen(form, by=coordinator, reason="The hours were misread")
    record(
        form, [Change("hours", 7.25), Change("nap", AWKWARD, is_note=True)], by=coordinator, reason="Misread"
    )
    sign(form)

    # Signed at the other home, from paper, outside the schedule.
    answers = {"mo": 2, "sc": 1, "ua": 2, "pd": 3, "ad": 1, "vas": 65}
    sign(completed(three, interviewer, "eq5d3l", answers, mode="paper", on=FEBRUARY))

    # Completed with gaps, and with a query that is still open.
    answers = {"q1": 0, "q2": Missing.REFUSED, "q3a": Missing.UNABLE, "q5a": 6, "q51a": 2}
    form = completed(one, interviewer, "nhvqol", answers, **later)
    queries.ask(form, "q1", by=coordinator, text="Zero, or no answer?")

    form = completed(two, interviewer, "nhvqol", {"q1": 4, "q5a": 3, "q5b": 2}, **baseline)
    review.return_form(form, by=coordinator, reason="Try the rest on a better day")

    form = completed(three, interviewer, "nhvqol", {"q1": 9}, **baseline)
    review.void(form, by=coordinator, reason="The wrong resident")

    # Open, with a conflict.
    form = start(two, study.second, "diary", {"nap": 1, "hours": 7.0}, **baseline)
    record(form, [Change("nap", 3, old=None)], by=interviewer)

    miss_visit(five, study.baseline, by=interviewer, reason="In hospital")
    participants.edit(five, by=coordinator, status="withdrawn")

    # Open, for the tablet to go on with.
    study.open_form = start(four, interviewer, "nhvqol", **baseline)
    answer(study.open_form, interviewer, q1=5)
    return study
