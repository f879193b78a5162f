from django import forms

from qolsite.base.edits import EditForm
from qolsite.interviews.models import Questionnaire
from qolsite.participants import visit_actions
from qolsite.participants.models import Visit

MOST_DAYS = 9999


def instrument_titles() -> dict[str, str]:
    return {q.pk: str(q) if q.in_use else f"{q} (not in use)" for q in Questionnaire.objects.all()}


class VisitForm(forms.ModelForm[Visit]):
    day = forms.IntegerField(
        min_value=0, max_value=MOST_DAYS, help_text="Counted from enrolment, which is day 0."
    )
    days_early = forms.IntegerField(label="Days early allowed", min_value=0, max_value=MOST_DAYS)
    days_late = forms.IntegerField(label="Days late allowed", min_value=0, max_value=MOST_DAYS)
    instruments = forms.MultipleChoiceField(
        label="Instruments due",
        choices=lambda: list(instrument_titles().items()),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one instrument."},
    )

    class Meta:
        model = Visit
        fields = visit_actions.FIELDS

    def clean_instruments(self) -> list[str]:
        """Those that the visit had already keep their order."""
        chosen = self.cleaned_data["instruments"]
        return [name for name in dict.fromkeys([*self.instance.instruments, *chosen]) if name in chosen]


class EditVisitForm(EditForm, VisitForm):
    pass
