"""Who is compared with whom, and who is the same person in two sets of forms."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instruments.analysis.forms import Forms, Values, Variable
from instruments.analysis.results import Unavailable

Members = NDArray[np.bool_]
EVERYONE = "All"
_CONTROLS = re.compile(r"(?<!non-)(?<!non )\b(controls?|reference|healthy|normal)\b", re.IGNORECASE)


class Contrast(NamedTuple):
    patients: Members
    controls: Members
    sentence: str
    """Which is which."""

    @property
    def either(self) -> Members:
        return self.patients | self.controls


def members(groups: Sequence[str]) -> dict[str, Members]:
    """Each study group in alphabetical order. Those without a group are in none."""
    of = np.array(groups, dtype=str)
    return {name: of == name for name in sorted(set(groups) - {""}, key=lambda name: (name.casefold(), name))}


def reference(names: Sequence[str]) -> str | None:
    """The group whose name says that it holds the controls."""
    return min(filter(_CONTROLS.search, names), key=len, default=None)


def contrast(groups: Sequence[str], patients: str | None = None, controls: str | None = None) -> Contrast:
    """The two sides. A side that is not named, and cannot be told by its name, is everyone else."""
    found = members(groups)
    for name in (patients, controls):
        if name and name not in found:
            raise Unavailable(f"Nobody in the group “{name}” has a form here.")
    if len(found) < 2:
        raise Unavailable("A comparison needs forms from at least two study groups.")
    if patients and patients == controls:
        raise Unavailable("Choose different groups as the patients and the controls.")
    controls = controls or reference([name for name in found if name != patients])
    if not (patients or controls):
        controls = next(iter(found))
    cases = [patients] if patients else [name for name in found if name != controls]
    others = [controls] if controls else [name for name in found if name != patients]
    return Contrast(
        np.any([found[name] for name in cases], axis=0),
        np.any([found[name] for name in others], axis=0),
        f"Taken as patients: {_quoted(cases)}. Taken as controls: {_quoted(others)}.",
    )


def _quoted(names: Sequence[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)


def age_and_sex(forms: Forms) -> dict[str, Variable]:
    """Those of the two that are known for anyone."""
    given = {name: forms.variables[name] for name in ("age", "sex") if name in forms.variables}
    return {name: variable for name, variable in given.items() if not np.isnan(variable.values).all()}


def matched_scores(other: Forms, participants: Sequence[str]) -> dict[str, Values]:
    """The scores of `other` in the order of these participants, with NaN for those who have no form."""
    place = {participant: index for index, participant in enumerate(other.participants)}
    order = np.array([place.get(participant, -1) for participant in participants], dtype=int)
    return {name: np.append(scores, np.nan)[order] for name, scores in other.scores.items()}
