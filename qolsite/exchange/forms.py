from typing import Any

from django import forms

from instruments import Missing
from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, sites_for
from qolsite.base.fields import DateInput
from qolsite.exchange.selection import DEFAULT_STATUS, Selection
from qolsite.interviews import catalogue
from qolsite.interviews.models import Status
from qolsite.participants.models import Visit

STATUS_CHOICES = [
    (DEFAULT_STATUS, "Completed and approved"),
    ("all", "All but voided"),
    *((status.value, f"{status.label} only") for status in Status),
]
CODES = ", ".join(
    f"{reason.code}\N{NO-BREAK SPACE}{reason.label.lower()}"
    for reason in sorted(Missing, key=lambda r: -r.code)
)


class ExportForm(forms.Form):
    instrument = forms.ChoiceField(choices=lambda: catalogue.choices(everything=True))
    status = forms.ChoiceField(choices=STATUS_CHOICES, required=False)
    site = forms.ModelChoiceField(Site.objects.none(), required=False, empty_label="All sites")
    visit = forms.ModelChoiceField(Visit.objects.all(), required=False, empty_label="All visits")
    first_day = forms.DateField(label="From", required=False, widget=DateInput)
    last_day = forms.DateField(label="To", required=False, widget=DateInput)
    missing = forms.ChoiceField(
        label="Where there is no answer",
        choices=[("empty", "Leave the cell empty"), ("codes", "Write a code for the reason")],
        initial="empty",
        required=False,
        widget=forms.RadioSelect,
        help_text=CODES,
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["site"].queryset = sites_for(user, Permission.EXPORT)  # type: ignore[attr-defined]

    def selection(self) -> Selection:
        data = self.cleaned_data
        return Selection(
            data["instrument"],
            site=data["site"],
            visit=data["visit"],
            status=data["status"] or DEFAULT_STATUS,
            first_day=data["first_day"],
            last_day=data["last_day"],
        )
