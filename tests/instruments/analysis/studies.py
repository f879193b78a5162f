"""Made-up scores and characteristics, for the tables that need no item's points."""

import numpy as np

from instruments import load
from instruments.analysis.forms import Forms, Variable
from instruments.scoring import scale_range


def study(groups, scores=None, name="nos10", seed=0, **variables):
    """Every scale gets the given scores, or else random ones. `sex` and `aid` are categories."""
    instrument, chance, n = load(name), np.random.default_rng(seed), len(groups)
    by_scale = {
        scale.id: chance.uniform(*scale_range(instrument, scale), n)
        if scores is None
        else np.array(scores, float)
        for scale in instrument.scales
    }
    known = {
        key: Variable(
            key.title(),
            np.array(values, float),
            {"sex": {1: "female", 2: "male"}, "aid": {0: "None", 1: "Cane", 2: "Walker"}}.get(key, {}),
            is_acuity=key == "acuity",
        )
        for key, values in variables.items()
    }
    return Forms(instrument, [f"{i:05}" for i in range(n)], {}, {}, by_scale, list(groups), known)


def by_id(tables):
    return {table.id: table for table in tables}
