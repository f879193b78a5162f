"""Forms that ask for a password or a code. Each is throttled."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.core import signing
from django.http import HttpRequest, QueryDict

from qolsite.accounts import authenticators
from qolsite.accounts.models import User
from qolsite.accounts.rights import Request
from qolsite.accounts.throttle import Throttle
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.pages import posted

TICKET_SECONDS = 600


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "The username or the password is wrong. An administrator can reset your password.",
    }


def _own_password(request: HttpRequest, user: User, password: str) -> str:
    if authenticate(request, username=user.username, password=password) != user:
        raise forms.ValidationError("That is not your password.")
    return password


class NewPasswordForm(PasswordChangeForm):
    def __init__(self, request: Request, *, blank: bool = False) -> None:
        super().__init__(request.user, None if blank else posted(request))
        self.request = request
        if request.user.must_choose_password:
            self.fields["old_password"].label = "The password that you were given"

    def clean_old_password(self) -> str:
        return _own_password(self.request, self.request.user, self.cleaned_data["old_password"])

    def clean_new_password1(self) -> str:
        new: str = self.cleaned_data["new_password1"]
        if new == self.cleaned_data.get("old_password"):
            raise forms.ValidationError("Choose a password that differs from the old one.")
        return new


def _signer(user: User, purpose: str) -> signing.TimestampSigner:
    """A ticket is void after the user's next sign-in, and after anything that ends their logins."""
    return signing.TimestampSigner(salt=f"{purpose} {user.get_session_auth_hash()} {user.last_login}")


class CodeForm(forms.Form):
    """Asks for a code. A user who has no authenticator is offered a new key, which the code confirms.

    The ticket says that the password was right. It travels in the page, so there is no half-open login.
    """

    ticket = forms.CharField(widget=forms.HiddenInput)
    code = forms.CharField(
        label="Code from the app",
        max_length=20,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )

    def __init__(self, request: HttpRequest, user: User, data: QueryDict | None = None) -> None:
        self.request, self.user = request, user
        carried = self.key_in(data.get("ticket", ""), user) if data else None
        self.new_key = "" if user.authenticator_key else carried or authenticators.new_key()
        if data is None or carried is None:
            signed = _signer(user, type(self).__name__).sign(self.new_key)
            super().__init__(initial={"ticket": f"{user.key}:{signed}"})
        else:
            super().__init__(data)
        self.fields["code"].widget.attrs["autofocus"] = not self.new_key and "password" not in self.fields

    @classmethod
    def key_in(cls, ticket: str, user: User) -> str | None:
        try:
            return _signer(user, cls.__name__).unsign(ticket.partition(":")[2], max_age=TICKET_SECONDS)
        except signing.BadSignature:
            return None

    @classmethod
    def holder_of(cls, ticket: str) -> User | None:
        try:
            user = User.objects.filter(key=ticket.partition(":")[0], is_active=True).first()
        except forms.ValidationError:
            return None
        return user if user and cls.key_in(ticket, user) is not None else None

    def qr_code(self) -> str:
        return authenticators.qr_code(self.user, self.new_key)

    def spaced_key(self) -> str:
        return " ".join(self.new_key[at : at + 4] for at in range(0, len(self.new_key), 4))

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        throttle = Throttle(self.request, self.user.username, "code")
        throttle.check()
        step = authenticators.step_of(self.new_key or self.user.authenticator_key, self.cleaned_data["code"])
        right = step is not None and bool(self.new_key or authenticators.use_up(self.user, step))
        throttle.note(right=right)
        if not right:
            trail.record(AuditAction.LOGIN_CODE_REFUSED, by=self.user)
            raise forms.ValidationError("That code is wrong or has been used. Wait for the app’s next code.")
        return self.cleaned_data | {"step": step}


class PasswordAndCodeForm(CodeForm):
    password = forms.CharField(
        label="Your password",
        strip=False,
        max_length=200,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    field_order = ["password"]

    def clean_password(self) -> str:
        return _own_password(self.request, self.user, self.cleaned_data["password"])
