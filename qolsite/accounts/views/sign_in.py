from typing import Any, cast

from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from qolsite.accounts import actions, authenticators, idle, pending_post, resets
from qolsite.accounts.forms import FoundingForm
from qolsite.accounts.models import Study, User
from qolsite.accounts.rights import Request
from qolsite.accounts.sign_in_forms import CodeForm, NewPasswordForm, SignInForm
from qolsite.base.pages import form_page, posted


class SignIn(LoginView):
    """The password and then, for some, a code. Nobody is signed in before the last step."""

    template_name = "accounts/login.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        carried = self.request.POST.get("held", "")
        return super().get_context_data(no_users=not User.objects.exists(), held=carried, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "ticket" not in request.POST:
            return super().post(request, *args, **kwargs)
        user = CodeForm.holder_of(request.POST["ticket"])
        if user is None:
            messages.warning(request, "That took too long. Start again with your password.")
            return self.render_to_response(self.get_context_data(form=SignInForm(request)))
        form = CodeForm(request, user, request.POST)
        if not form.is_valid():
            return self._ask_for_code(form)
        if form.new_key:
            authenticators.add(form.new_key, form.cleaned_data["step"], by=user)
        return self._let_in(user)

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        user = form.get_user()
        if user.authenticator_key or authenticators.is_required(user):
            return self._ask_for_code(CodeForm(self.request, user))
        return self._let_in(user)

    def _ask_for_code(self, form: CodeForm) -> HttpResponse:
        title = "Set up an authenticator app" if form.new_key else "Enter your code"
        context = self.get_context_data(form=form, title=title, submit="Sign in", signing_in=True)
        return render(self.request, "accounts/code.html", context)

    def _let_in(self, user: User) -> HttpResponse:
        # Django keeps the key when the same user signs in again, which would revive a copy of the old cookie.
        self.request.session.cycle_key()
        auth.login(self.request, user)
        if user.must_choose_password:
            if self.request.POST.get("held"):
                request = cast(Request, self.request)
                return _password_page(request, NewPasswordForm(request, blank=True))
        elif told := resets.notice(user, resets.recent(user, timezone.now())):
            # At every sign-in for a while, since the first may have been the administrator's.
            messages.warning(self.request, told)
        return _offer_held(self.request, user) or HttpResponseRedirect(self.get_success_url())


def _offer_held(request: HttpRequest, user: User) -> HttpResponse | None:
    form = pending_post.unpack(request.POST.get("held", ""), user)
    return render(request, "accounts/pending_post.html", form) if form else None


@login_not_required
def activity(request: HttpRequest) -> JsonResponse:
    """Who is signed in, and for how many seconds more. A POST reports a tap."""
    if not isinstance(request.user, User):
        return JsonResponse({"user": None, "left": 0})
    if request.user.must_choose_password:
        # A page that was left open takes this for another user, and leaves.
        return JsonResponse({"user": "must choose a password", "left": 0})
    if request.method == "POST":
        idle.note_activity(request)
    return JsonResponse({"user": request.user.key, "left": idle.seconds_left(request)})


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    get_object_or_404(Study, setup_token_hash=actions.token_hash(token))

    def found(data: dict[str, Any]) -> HttpResponse:
        del data["password_again"]
        auth.login(request, actions.found_study(token, **data))
        return redirect(reverse("site_new") + "?guided=1")

    return form_page(
        request,
        FoundingForm(posted(request)),
        found,
        back="",
        step="Step 1 of 4",
        title="Set up your study",
        intro="You will be its administrator and a coordinator. This link works once.",
        submit="Continue",
    )


def change_password(request: Request) -> HttpResponse:
    return _password_page(request, NewPasswordForm(request))


def _password_page(request: Request, form: NewPasswordForm) -> HttpResponse:
    user = request.user

    def change(data: dict[str, Any]) -> HttpResponse:
        actions.set_password(user, data["new_password1"], by=user)
        auth.update_session_auth_hash(request, user)
        return _offer_held(request, user) or redirect("home")

    return form_page(
        request,
        form,
        change,
        back="" if user.must_choose_password else reverse("home"),
        template="accounts/own_password.html" if user.must_choose_password else "accounts/password.html",
        title="Change your password",
        done="Your password is changed.",
        held=request.POST.get("held", ""),
        last_reset=resets.notice(user, resets.recent(user, timezone.now()) or resets.resets_of(user)[-1:]),
    )
