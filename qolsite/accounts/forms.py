import zoneinfo
from functools import cache
from typing import Any

from django import forms
from django.contrib.auth import password_validation

from qolsite.accounts.models import Role, Site, Study, User
from qolsite.base.edits import EditForm
from qolsite.base.twins import plain

ROLES = {
    Role.INTERVIEWER: "Interviewer: enrols and interviews at their sites",
    Role.COORDINATOR: "Coordinator: also reviews, signs, imports and exports at their sites",
    Role.STATISTICIAN: "Statistician: reads and exports all sites, without names or free text",
    Role.ADMINISTRATOR: "Administrator: manages users, sites, visits and instruments",
}


@cache
def time_zones() -> list[tuple[str, str]]:
    names = (name for name in zoneinfo.available_timezones() if "/" in name and not name.startswith("Etc"))
    return [("UTC", "UTC"), *((name, name.replace("_", " ")) for name in sorted(names))]


def new_password(label: str = "Password", **options: Any) -> forms.CharField:
    options.setdefault("help_text", "At least 10 characters, and not a common one. A few words work well.")
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, max_length=200, widget=widget, **options)


def _plain_name(form: forms.BaseForm, field: str) -> str:
    """A stored name that was left alone stays as it is, since its plain form may be its twin's."""
    name: str = form.cleaned_data[field]
    if field in form.changed_data and not (name := plain(name)):
        raise forms.ValidationError(form.fields[field].error_messages["required"])
    return name


class SitesField(forms.ModelMultipleChoiceField):
    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:
            # Django hands a list of ids on to SQLite however vast they are.
            raise forms.ValidationError("That site is not one of the available choices.") from None


class SiteForm(forms.ModelForm[Site]):
    time_zone = forms.ChoiceField(
        choices=time_zones,
        help_text="Interviews are dated by the site's clock.",
        widget=forms.Select({"data-local-zone": ""}),
    )

    class Meta:
        model = Site
        fields = ["name", "time_zone"]

    def clean_name(self) -> str:
        return _plain_name(self, "name")


class EditSiteForm(EditForm, SiteForm):
    pass


class UserForm(forms.ModelForm[User]):
    roles = forms.MultipleChoiceField(choices=list(ROLES.items()), widget=forms.CheckboxSelectMultiple)

    class Meta:
        model = User
        fields = ["username", "full_name", "roles", "sites", "is_active"]
        widgets = {"sites": forms.CheckboxSelectMultiple}
        field_classes = {"sites": SitesField}
        help_texts = {"sites": "Where an interviewer or coordinator works."}

    def clean_username(self) -> str:
        return str(User.normalize_username(_plain_name(self, "username")))

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        if "password" in data:
            named = User(username=data.get("username", ""), full_name=data.get("full_name", ""))
            try:
                password_validation.validate_password(data["password"], named)
            except forms.ValidationError as error:
                self.add_error("password", error)
        if data.get("roles") == [Role.INTERVIEWER] and data.get("is_active", True) and not data.get("sites"):
            self.add_error("sites", "Choose at least one site: an interviewer sees only their own sites.")


class EditUserForm(EditForm, UserForm):
    pass


class NewUserForm(UserForm):
    password = new_password("First password")

    class Meta(UserForm.Meta):
        fields = ["username", "full_name", "roles", "sites"]


class FoundingForm(UserForm):
    roles = None  # type: ignore[assignment]
    study_name = forms.CharField(max_length=120)
    password = new_password()
    password_again = new_password("Password again", help_text="")

    field_order = ["study_name", "full_name", "username"]

    class Meta(UserForm.Meta):
        fields = ["username", "full_name"]
        labels = {"full_name": "Your name"}

    def clean_password_again(self) -> str:
        again: str = self.cleaned_data["password_again"]
        if again != self.cleaned_data.get("password"):
            raise forms.ValidationError("The two passwords differ. Type them again.")
        return again


class StudyForm(forms.ModelForm[Study]):
    roles_with_codes = forms.MultipleChoiceField(
        label="Roles that need an authenticator app",
        required=False,
        choices=Role.choices,
        widget=forms.CheckboxSelectMultiple,
        help_text="Anyone in these roles who has none, you included, is signed out and sets one up "
        "at their next sign-in.",
    )

    class Meta:
        model = Study
        fields = ["name", "allow_self_signing", "roles_with_codes"]
        labels = {"allow_self_signing": "Coordinators may sign their own interviews"}
        help_texts = {"allow_self_signing": "For a study run by one person. Otherwise a second person signs."}


class EditStudyForm(EditForm, StudyForm):
    pass


class TokenForm(forms.Form):
    name = forms.CharField(max_length=60, help_text="Where you will use it, such as “R on my laptop”.")
