from typing import Any

from django import forms
from django.template.loader import render_to_string

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, may, sites_for
from qolsite.base.dates import EARLIEST, date_problem
from qolsite.base.fields import DateInput, ReasonField
from qolsite.base.twins import plain
from qolsite.participants import actions
from qolsite.participants.models import Participant

FOR_A_COORDINATOR = "This resident has forms, so only a coordinator can change this."


class ParticipantForm(forms.ModelForm[Participant]):
    class Meta:
        model = Participant
        fields = actions.FIELDS
        widgets = {
            "consent_date": DateInput,
            "enrolled_on": DateInput,
            "left_on": DateInput,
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
            "left_on": "Give it with any status but Active. Leave it empty only if nobody knows the day.",
        }

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        sites = sites_for(user, Permission.INTERVIEW)
        self.fields["site"].queryset = sites  # type: ignore[attr-defined]
        self.fields["sex"].choices = [("", "Not recorded"), *Participant.Sex.choices]  # type: ignore[attr-defined]
        self.has_forms = bool(self.instance.pk) and self.instance.sessions.exists()
        if self.instance.pk:
            # Only fields that this user changed are saved, so an old page cannot undo a colleague's edit.
            for field in self.fields.values():
                field.show_hidden_initial = True
            if self.has_forms:
                self._guard()
            return
        del self.fields["status"], self.fields["left_on"]
        self.fields["enrolled_on"].required = False
        self.fields["enrolled_on"].help_text += " Leave it empty for today."
        if len(sites) == 1:
            self.initial["site"] = sites[0]

    def _guard(self) -> None:
        if may(self.user, Permission.REVIEW, self.instance.site_id):
            self.fields[
                "site"
            ].help_text = "Forms stay with the home where they were given, which reviews them."
            self.fields["reason"] = reason = ReasonField("Reason for the change", required=False)
            reason.help_text = f"Needed for a new number, home or group. {reason.help_text}"
            return
        for name in actions.GUARDED:
            self.fields[name].help_text = FOR_A_COORDINATOR
        # Not disabled: a change from a page that was opened before the first form would pass in silence.
        self.fields["number"].widget.attrs["readonly"] = self.fields["group"].widget.attrs["readonly"] = True
        self.fields["site"].widget.choices = [(self.instance.site_id, self.instance.site.name)]

    def clean_number(self) -> str:
        number: str = self.cleaned_data["number"]
        if number == self.instance.number:
            return number
        if not (number := plain(number)):
            raise forms.ValidationError(self.fields["number"].error_messages["required"])
        if (other := self.instance.twins(number).first()) is None:
            return number
        if not may(self.user, Permission.READ, other.site_id):
            raise forms.ValidationError(f"Number {number} is in use at another site. Choose another number.")
        raise forms.ValidationError(render_to_string("participants/enrolled_already.html", {"other": other}))

    def clean(self) -> None:
        data = self.cleaned_data
        if "site" not in data:
            return
        today = data["site"].today()
        if data.get("birth_year") is not None and not EARLIEST.year <= data["birth_year"] <= today.year:
            self.add_error("birth_year", f"Give a year from {EARLIEST.year} to {today.year}.")
        for name in ("consent_date", "enrolled_on", "left_on"):
            if data.get(name) and (problem := date_problem(data[name], today)):
                self.add_error(name, problem)
        if data.get("left_on") and "left_on" in self.changed_data:
            self._check_leaving(data)
        if self.has_forms:
            self._check_guarded(data)

    def _check_leaving(self, data: dict[str, Any]) -> None:
        if data.get("status") == Participant.Status.ACTIVE:
            self.add_error("left_on", "An active resident has not left. Choose a status, or clear this date.")
        elif data["left_on"] < data.get("enrolled_on", EARLIEST):
            self.add_error("left_on", "This date is before the enrolment date.")

    def _check_guarded(self, data: dict[str, Any]) -> None:
        touched = (name for name in actions.GUARDED if name in self.changed_data and name in data)
        changed = [name for name in touched if data[name] != getattr(self.instance, name)]
        if "reason" not in self.fields:
            for name in changed:
                self.add_error(name, FOR_A_COORDINATOR)
        elif changed and data.get("reason") == "":
            self.add_error("reason", actions.GIVE_A_REASON)
