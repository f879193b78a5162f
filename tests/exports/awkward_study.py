"""Two versions of an instrument and three forms, with everything that file formats tend to spoil."""

from datetime import UTC, date, datetime

from instruments import Missing, parse
from qolsite.interviews import catalogue
from qolsite.interviews.recording import Change, record
from qolsite.participants.models import Visit
from tests import study

WORDING = 'Ça "va"); stop("x") \\ {{ x }} & 😀'
LONG = "é" * 300
REMARK = '=Private "words",\non two lines'
FIRST = f"""
id: mini
title: Mini {"é" * 90}
sections:
  - items:
      - id: a
        number: "1"
        text: '{WORDING}'
        options: {{1: Très bien, 2: "=Bad", 3: Dropped}}
        points: {{1: 100, 2: -50, 3: 0}}
      - {{id: b, number: "2", text: {LONG} end, options: {{1: {LONG}, 2: Old}}, ask_if: {{a: 1}}}}
      - {{id: in, number: "3", text: "**Acuity**", type: decimal, min: -0.3, max: 2}}
      - {{id: remark, number: "4", text: Remark, type: text}}
      - {{id: gone, number: "5", text: Gone, options: {{1: Same, 2: Other}}}}
scales:
  - {{id: total, title: Total, basis: provisional, items: [a]}}
"""
SECOND = (
    FIRST.replace("3: Dropped", "4: Added")
    .replace("3: 0}", "4: 0}")
    .replace("2: Old", "2: New")
    .replace("id: gone", "id: with")
)


def publish(source):
    catalogue.publish(parse(source), source, by=study.OWNER)


def build(site, other_site):
    """`site` is in Chicago."""
    by = study.OWNER
    publish(FIRST)
    first = study.start(
        study.enrol(site, "001017", name="Secret name", room="Secret room", birth_year=1938),
        by,
        "mini",
        {"a": 2, "in": -0.1, "remark": REMARK, "gone": 2},
        visit=Visit.objects.create(name="+6 months"),
        # 23:30 on the eve of the clock change.
        at=datetime(2026, 3, 8, 5, 30, tzinfo=UTC),
    )
    record(first, [Change("a", "Private note", is_note=True)], by=by)
    publish(SECOND)
    answers = {"a": Missing.REFUSED, "in": Missing.UNABLE, "remark": Missing.REFUSED}
    study.start(study.enrol(other_site, "100000"), by, "mini", answers, on=date(2026, 2, 3))
    study.start(study.enrol(site, "NA"), by, "mini", {"a": 1, "with": 1}, on=date(2026, 2, 4))
