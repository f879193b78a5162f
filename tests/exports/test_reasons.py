import random

import pytest

from instruments import Missing, load
from instruments.loading import builtin_ids
from instruments.logic import Sheet
from qolsite.exports.reasons import Reasons
from qolsite.exports.snapshot import StoredForm


@pytest.mark.parametrize("instrument_id", builtin_ids())
def test_remembered_reasons_agree_with_the_skip_logic(instrument_id):
    instrument, chance = load(instrument_id), random.Random(1)
    reasons = Reasons(instrument)
    for _ in range(40):
        sheet = Sheet(instrument, {})
        for name, item in instrument.items.items():
            if sheet.shows(name):
                sheet.set(name, chance.choice([None, Missing.REFUSED, Missing.UNABLE, *item.option_by_code]))
        values = {name: str(a) for name, a in sheet.answers.items() if not isinstance(a, Missing)}
        recorded = {name: a.value for name, a in sheet.answers.items() if isinstance(a, Missing)}
        expected = {name: values.get(name) or str(sheet.outcome(name).code) for name in instrument.items}
        assert reasons.cells(StoredForm([], "", values, recorded, {}, {})) == expected
