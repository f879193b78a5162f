"""What the user of the Analysis page chooses."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import Count, QuerySet
from django.http import QueryDict

from instruments.analysis.parts import Analysis
from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, sites_for
from qolsite.exports.forms import STATUS_CHOICES
from qolsite.exports.selection import DEFAULT_STATUS, Selection
from qolsite.interviews.models import InterviewSession, Questionnaire
from qolsite.participants.models import Visit

NONE = [("", "None")]
MOST_COMPONENTS = 12


class SelectionForm(forms.Form):
    """Which forms. What the address leaves open is chosen so that there is something to show."""

    instrument = forms.ChoiceField()
    visit = forms.ModelChoiceField(Visit.objects.all(), required=False, empty_label="Everyone's first form")
    status = forms.ChoiceField(choices=STATUS_CHOICES)
    # Django's field for several models hands a vast number on to SQLite, which overflows.
    sites = forms.MultipleChoiceField(required=False, widget=forms.CheckboxSelectMultiple)

    def __init__(self, asked: QueryDict, user: User) -> None:
        self.sessions: QuerySet[InterviewSession] = Selection("").sessions(user)
        counts = dict(self.sessions.values_list("instrument_id").annotate(Count("pk")))
        self.instruments = {each.pk: each.instrument for each in Questionnaire.objects.all()}
        scored = (name for name in self.instruments if name in counts and self.instruments[name].scales)
        self.most_used = sorted(scored, key=lambda name: -counts[name])
        self.allowed_sites = {str(site.pk): site for site in sites_for(user, Permission.EXPORT)}

        data = asked.copy()
        fallback = (name for name, instrument in self.instruments.items() if instrument.scales)
        data.setdefault("instrument", next(iter(self.most_used or fallback), ""))
        data.setdefault("status", DEFAULT_STATUS)
        data.setlistdefault("sites", list(self.allowed_sites))
        if "visit" not in data and data["instrument"] in self.instruments:
            data["visit"] = next((str(visit.pk) for visit in self.visits_with(str(data["instrument"]))), "")
        super().__init__(data)
        fields: dict[str, Any] = self.fields
        fields["instrument"].choices = [(name, each.short_title) for name, each in self.instruments.items()]
        fields["sites"].choices = [(key, site.name) for key, site in self.allowed_sites.items()]

    def clean_sites(self) -> list[Site]:
        return [site for key, site in self.allowed_sites.items() if key in self.cleaned_data["sites"]]

    def visits_with(self, instrument_id: str) -> QuerySet[Visit]:
        return Visit.objects.filter(pk__in=self.sessions.filter(instrument_id=instrument_id).values("visit"))


class FurtherChoices(forms.Form):
    """The choices of one part. One that no longer fits, as after a change of instrument, is made afresh."""

    def __init__(self, asked: QueryDict) -> None:
        super().__init__()
        self.asked = asked

    def choose(self, name: str, label: str, choices: Iterable[tuple[str, str]], default: str = "") -> str:
        offered = dict(choices)
        self.fields[name] = forms.ChoiceField(label=label, choices=list(offered.items()), required=False)
        wanted = self.asked.get(name)
        self.initial[name] = chosen = wanted if wanted is not None and wanted in offered else default
        return chosen

    def later_visit(self, selection: SelectionForm, label: str) -> Visit | None:
        visit, name = selection.cleaned_data["visit"], selection.cleaned_data["instrument"]
        visits = list(Visit.objects.all())
        later = {str(each.pk): each for each in visits[visits.index(visit) + 1 :]} if visit in visits else {}
        if not later:
            return None
        default = next((str(each.pk) for each in selection.visits_with(name) if str(each.pk) in later), "")
        return later.get(self.choose("later", label, NONE + [(k, v.name) for k, v in later.items()], default))

    def other_instrument(self, selection: SelectionForm) -> str:
        own = selection.cleaned_data["instrument"]
        others = [(k, v.short_title) for k, v in selection.instruments.items() if v.scales and k != own]
        default = next((name for name in selection.most_used if name != own), "")
        return self.choose("other", "Second instrument", NONE + others, default)

    def structure(self, analysis: Analysis) -> None:
        scales = [(s.id, s.title) for s in analysis.forms.instrument.scales if s.scales or s.items[1:]]
        analysis.scale = self.choose("scale", "Items", [("", "All scored items"), *scales]) or None
        numbers = [(str(n), str(n)) for n in range(1, MOST_COMPONENTS + 1)]
        count = self.choose("components", "Components", [("", "Eigenvalue above 1"), *numbers])
        analysis.components = int(count) if count else None

    def validity(self, analysis: Analysis) -> None:
        groups, variables = [(name, name) for name in analysis.groups], analysis.forms.variables
        if groups[1:]:
            analysis.patients = self.choose("patients", "Patients", groups) or None
            controls = self.choose("controls", "Controls", groups)
            analysis.controls = controls if controls and controls != analysis.patients else None
            scores = [*NONE, *analysis.second_scores.items()]
            analysis.adjust_for = self.choose("adjust_for", "Adjust odds ratios for", scores) or None
        analysis.covariates = tuple(key for key in variables if key in self.asked.getlist("covariates"))
        if variables:
            self.fields["covariates"] = forms.MultipleChoiceField(
                label="Covariates of the regression",
                choices=[(key, each.title) for key, each in variables.items()],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
        analysis.fill_in()
        for name in ("patients", "controls", "covariates"):
            self.initial[name] = getattr(analysis, name)
