from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import posted
from qolsite.erasure import actions
from qolsite.erasure.forms import ErasureForm


@needs(Permission.MANAGE)
def erase(request: Request) -> HttpResponse:
    form = ErasureForm(posted(request))
    if not form.is_valid():
        return render(request, "erasure/erase.html", {"form": form})
    participant = form.cleaned_data["participant"]
    if "confirmed" not in request.POST:
        context = {"form": form, "number": participant.number, "site": participant.site}
        return render(request, "erasure/confirm.html", context)
    actions.erase(participant, by=request.user, reason=form.cleaned_data["reason"])
    messages.success(request, f"The name and room of participant {participant.number} are erased.")
    if not actions.clear_old_copies():
        messages.warning(
            request,
            "The database was busy or short of disk space, so its file may still hold an old copy. "
            "Erase the same number again later.",
        )
    return redirect("erase")
