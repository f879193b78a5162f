from django import forms

from qolsite.base.fields import ReasonField
from qolsite.participants.actions import with_number
from qolsite.participants.models import Participant


class ErasureForm(forms.Form):
    participant = forms.CharField(label="Participant number", max_length=40)
    reason = ReasonField()

    def clean_participant(self) -> Participant:
        participant = with_number(self.cleaned_data["participant"])
        if participant is None:
            raise forms.ValidationError("No participant has this number. Type it with any leading zeros.")
        return participant
