"""The parts of an analysis, and what a user chooses for them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

from instruments.analysis.results import Table

if TYPE_CHECKING:
    from instruments.analysis.forms import Forms

PARTS = {
    "sample": "Sample",
    "scales": "Scales and items",
    "reliability": "Reliability",
    "structure": "Structure",
    "validity": "Validity",
    "change": "Change",
}


@dataclass
class Analysis:
    forms: Forms
    later: Forms | None = None
    """The same instrument at another visit."""
    other: Forms | None = None
    """Another instrument at the same visit."""
    scale: str | None = None
    components: int | None = None
    patients: str | None = None
    controls: str | None = None
    adjust_for: str | None = None
    covariates: tuple[str, ...] = ()

    @property
    def groups(self) -> list[str]:
        """The largest first."""
        sizes = Counter(filter(None, self.forms.groups))
        return sorted(sizes, key=lambda name: (-sizes[name], name))

    @property
    def second_scores(self) -> dict[str, str]:
        """What `adjust_for` can be, with titles."""
        found = {scale.id: scale.title for scale in self.forms.instrument.scales}
        if other := self.other and self.other.instrument:
            found |= {f"other.{scale.id}": f"{other.short_title}: {scale.title}" for scale in other.scales}
        return found

    def fill_in(self) -> None:
        """Make the choices that were left open."""
        free = [name for name in self.groups if name not in (self.patients, self.controls)]
        free.sort(key=lambda name: "control" in name.casefold())
        if not self.patients and free:
            self.patients = free.pop(0)
        if not self.controls and free:
            self.controls = next((name for name in free if "control" in name.casefold()), free[0])
        self.covariates = self.covariates or tuple(k for k in ("age", "sex") if k in self.forms.variables)

    def tables(self, part: str) -> list[Table]:
        from instruments.analysis import change, describing, reliability, sample, structure, validity

        forms = self.forms
        match part:
            case "sample":
                return sample.tables(forms)
            case "scales":
                return describing.tables(forms)
            case "reliability":
                return reliability.tables(forms, self.later)
            case "structure":
                return structure.tables(forms, self.scale, self.components)
            case "validity":
                return validity.tables(
                    forms,
                    patients=self.patients,
                    controls=self.controls,
                    adjust_for=self.adjust_for,
                    other=self.other,
                    covariates=self.covariates,
                )
        if self.later:
            return change.tables(forms, self.later)
        instead = "Change needs two visits. Choose a visit and a later one."
        return [Table("change", "Change between two visits", "Paired by participant.", 0, instead=instead)]

    def remarks(self) -> list[str]:
        """Which scales rest on a key that is not the published one."""
        return [
            f"{forms.instrument.short_title}: the scoring key is {basis}, not the published one, "
            f"for {', '.join(titles)}."
            for forms in filter(None, (self.forms, self.other))
            for basis in ("provisional", "inferred")
            if (titles := [scale.title for scale in forms.instrument.scales if scale.basis == basis])
        ]
