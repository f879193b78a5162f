from random import Random
from statistics import correlation, fmean

import pytest

from instruments import Missing, builtin_ids, load, parse, score
from instruments.answers import clean
from instruments.logic import Sheet, ruled_out
from qolsite.demo.simulator import Respondent, Simulator

EVERY_TYPE = """
id: mixed
title: Every type
sections:
  - items:
      - {id: sees, number: "1", text: Sees, options: {1: Well, 2: Badly, N: Not applicable}}
      - {id: falls, number: "2", text: Falls, type: integer, min: 0, max: 9, ask_if: {sees: [2]}}
      - {id: acuity, number: "3", text: Acuity, type: decimal, min: -0.3, max: 1.05, snellen: true}
      - {id: dose, number: "4", text: Dose, type: decimal, min: 0.001, max: 0.999}
      - {id: health, number: "5", text: Health, type: thermometer, min: 0, max: 100}
      - {id: remark, number: "6", text: Remark, type: text, optional: true}
"""


def simulated(instrument, count):
    chance, simulator = Random(1), Simulator(instrument)
    return [simulator.answers(Respondent(str(n), chance.gauss(0, 1)), chance) for n in range(count)]


@pytest.fixture(scope="module")
def forms():
    return simulated(load("nhvqol"), 200)


@pytest.mark.parametrize("name", [*builtin_ids(), "mixed"])
def test_answers_are_valid_and_complete_and_follow_the_skip_logic(name):
    instrument = parse(EVERY_TYPE) if name == "mixed" else load(name)
    for answers in simulated(instrument, 40):
        assert answers == {item: clean(instrument.items[item], answer) for item, answer in answers.items()}
        assert ruled_out(instrument, answers) == []
        assert Sheet(instrument, answers).gaps() == []


def test_the_same_seed_gives_the_same_answers(forms):
    assert simulated(load("nhvqol"), 5) == forms[:5]


def test_scales_correlate_without_being_the_same(forms):
    scores = [score(load("nhvqol"), answers) for answers in forms]
    reading = [found["reading"].value for found in scores]
    for scale in ("mobility", "psychological", "ocular_symptoms"):
        assert 0.35 < correlation(reading, [found[scale].value for found in scores]) < 0.9


def test_worse_trouble_bothers_more(forms):
    def bother(*codes):
        return fmean(a["q5b"] for a in forms if a["q5a"] in codes and isinstance(a["q5b"], int))

    assert bother(4, 5) > bother(2) + 0.5


def test_a_few_answers_are_refused(forms):
    answers = [answer for form in forms for answer in form.values()]
    assert 0 < answers.count(Missing.REFUSED) < 0.02 * len(answers)


def test_clinical_measures_are_mostly_there_and_plausible():
    instrument = load("clinical")
    forms = [{k: v for k, v in a.items() if isinstance(v, int | float)} for a in simulated(instrument, 200)]
    assert all(sum(name in form for form in forms) > 180 for name in instrument.items)
    assert all(form.get("acuity_better", -1) <= form.get("acuity_worse", 3) for form in forms)
    assert max(form.get("years_vision_loss", 0) for form in forms) < 40
