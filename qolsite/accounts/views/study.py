from django.http import HttpResponse
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.forms import EditStudyForm
from qolsite.accounts.models import Study
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import form_page, posted


@needs(Permission.MANAGE)
def study_settings(request: Request) -> HttpResponse:
    form = EditStudyForm(posted(request), instance=Study.current())
    return form_page(
        request,
        form,
        lambda data: actions.save_study(by=request.user, **form.edits),
        back=reverse("study_settings"),
        template="accounts/settings.html",
        done="The settings are saved.",
    )
