import pytest

from instruments import loading
from qolsite.interviews import catalogue
from qolsite.review import actions
from tests import study

CHART = """
id: chart
title: A form with a chart review
short_title: Chart
sections:
  - items:
      - {id: remark, number: "1", type: text, text: Anything else}
      - {id: acuity, number: "2", type: decimal, min: 0, max: 3, text: Acuity}
  - title: From the chart
    filled_by: coordinator
    items:
      - {id: falls, number: "3", type: integer, min: 0, max: 99, text: Falls this year}
      - {id: drugs, number: "4", type: integer, min: 0, max: 99, text: Medicines, optional: true}
"""


@pytest.fixture
def completed(participant, interviewer):
    return study.completed(participant, interviewer, answers={"q1": 7, "q5a": 2, "q5b": 1})


@pytest.fixture
def approved(completed, coordinator):
    actions.approve(completed, by=coordinator, revision=completed.revision)
    return completed


@pytest.fixture
def chart(participant, interviewer, tmp_path):
    """A completed form with a text answer, a decimal and a section for the coordinator."""
    path = tmp_path / "chart.yaml"
    path.write_text(CHART)
    catalogue.publish(loading.load(str(path)), CHART, by=study.OWNER)
    return study.completed(participant, interviewer, "chart", {"remark": "Misses Zoë", "acuity": 0.3})
