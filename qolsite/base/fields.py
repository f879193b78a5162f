from typing import Any

from django import forms

from qolsite.base.refusal import LONGEST_REASON


class DateInput(forms.DateInput):
    input_type = "date"


class ReasonField(forms.CharField):
    def __init__(self, label: str = "Reason", **options: Any) -> None:
        options.setdefault("help_text", "This is kept in the audit trail. Leave out names and rooms.")
        super().__init__(
            label=label, max_length=LONGEST_REASON, widget=forms.Textarea({"rows": 3}), **options
        )


class ReasonForm(forms.Form):
    reason = ReasonField()
