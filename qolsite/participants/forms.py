from datetime import date
from typing import Any

from django import forms
from django.utils.html import format_html

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, may, sites_for
from qolsite.base.fields import DateInput
from qolsite.participants import actions
from qolsite.participants.models import Participant

EARLIEST = date(1900, 1, 1)


def date_problem(day: date, today: date) -> str:
    if day > today:
        return "This date is in the future."
    return "This date is before 1900. Check the year." if day < EARLIEST else ""


class ParticipantForm(forms.ModelForm[Participant]):
    class Meta:
        model = Participant
        fields = actions.FIELDS
        widgets = {
            "consent_date": DateInput,
            "enrolled_on": DateInput,
            "number": forms.TextInput({"autocomplete": "off"}),
            "name": forms.TextInput({"autocomplete": "off"}),
            "room": forms.TextInput({"autocomplete": "off"}),
            "group": forms.TextInput({"list": "groups"}),
        }
        help_texts = {
            "number": "The study's own code for this resident. Exports show it in place of the name.",
            "group": "Such as patient or control. Analysis compares the groups.",
            "name": "The name and the room help staff find the resident. They are never exported.",
            "enrolled_on": "Visits are counted from this day.",
            "status": "Any status but Active ends the resident's schedule.",
        }

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        sites = sites_for(user, Permission.INTERVIEW)
        self.fields["site"].queryset = sites  # type: ignore[attr-defined]
        self.fields["sex"].choices = [("", "Not recorded"), *Participant.Sex.choices]  # type: ignore[attr-defined]
        if self.instance.pk:
            # Only fields that this user changed are saved, so an old page cannot undo a colleague's edit.
            for field in self.fields.values():
                field.show_hidden_initial = True
            return
        del self.fields["status"]
        self.fields["enrolled_on"].required = False
        self.fields["enrolled_on"].help_text += " Leave it empty for today."
        if len(sites) == 1:
            self.initial["site"] = sites[0]

    def clean_number(self) -> str:
        number: str = self.cleaned_data["number"]
        other = actions.with_number(number)
        if other is None or other.pk == self.instance.pk:
            return number
        if not may(self.user, Permission.READ, other.site_id):
            raise forms.ValidationError(f"Number {number} is in use at another site. Choose another number.")
        link = format_html('<a href="{}">Open the record of {}</a>', other.get_absolute_url(), other.number)
        raise forms.ValidationError(format_html("This number is enrolled already. {}.", link))

    def clean(self) -> None:
        data = self.cleaned_data
        if "site" not in data:
            return
        today = data["site"].today()
        if data.get("birth_year") is not None and not EARLIEST.year <= data["birth_year"] <= today.year:
            self.add_error("birth_year", f"Give a year from {EARLIEST.year} to {today.year}.")
        for name in ("consent_date", "enrolled_on"):
            if data.get(name) and (problem := date_problem(data[name], today)):
                self.add_error(name, problem)
