from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.contrib.auth import authenticate
from django.db.models import QuerySet

from qolsite.accounts.models import Site
from qolsite.accounts.rights import Request
from qolsite.base.fields import DateInput, ReasonField
from qolsite.base.pages import PAGE_SIZE, posted
from qolsite.base.refusal import Refusal
from qolsite.interviews.forms import NO_VISIT
from qolsite.interviews.models import InterviewSession, Mode
from qolsite.participants.models import Visit


def tick(session: InterviewSession) -> str:
    """Names a form as it stands on the screen."""
    return f"{session.pk}.{session.revision}"


def seen_revisions(ticks: list[str]) -> dict[UUID, int]:
    """The forms that were ticked, each with the revision that was on the screen."""
    if len(ticks) > PAGE_SIZE:
        raise Refusal(f"Sign at most {PAGE_SIZE} forms at a time.")
    try:
        return {UUID(pk): int(revision) for pk, revision in (text.split(".") for text in ticks)}
    except ValueError:
        raise Refusal("This address is damaged. Go back to the queue and choose the forms again.") from None


class SigningForm(forms.Form):
    password = forms.CharField(
        label="Your password",
        strip=False,
        max_length=200,
        widget=forms.PasswordInput({"autocomplete": "current-password", "autofocus": True}),
    )

    def __init__(self, request: Request) -> None:
        super().__init__(posted(request))
        self.request = request

    def clean_password(self) -> Any:
        # The same check as at sign-in, so that whatever guards one guards both.
        user, password = self.request.user, self.cleaned_data["password"]
        if authenticate(self.request, username=user.username, password=password) != user:
            raise forms.ValidationError("That is not your password. Nothing was signed.")
        return password


class AmendingForm(forms.Form):
    date = forms.DateField(label="Date of the interview", widget=DateInput)
    visit = forms.ModelChoiceField(Visit.objects.all(), required=False, empty_label=NO_VISIT)
    mode = forms.ChoiceField(label="How it was filled in", required=False, widget=forms.RadioSelect)
    site = forms.ModelChoiceField(
        Site.objects.none(),
        label="Home where it was given",
        help_text="Only that home’s staff can change, review and sign the form.",
        required=False,
        empty_label=None,
    )
    reason = ReasonField()
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(
        self, *args: Any, modes: Sequence[Mode] = (), homes: QuerySet[Site] | None = None, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        if homes and len(homes) > 1:
            self.fields["site"].queryset = homes  # type: ignore[attr-defined]
        else:
            del self.fields["site"]
        if len(modes) > 1:
            self.fields["mode"].choices = [(mode.value, mode.label) for mode in modes]  # type: ignore[attr-defined]
        else:
            del self.fields["mode"]


class MessageForm(forms.Form):
    text = ReasonField("Your message", required=False)
    seen = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=2**62)
