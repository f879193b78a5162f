from django.http import StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import download, posted
from qolsite.base.refusal import Refusal
from qolsite.exports import actions, split_columns
from qolsite.exports.forms import ExportForm


@needs(Permission.EXPORT)
def export(request: Request) -> HttpResponseBase:
    form = ExportForm(posted(request), user=request.user)
    if form.is_valid():
        try:
            return _download(form, request.user)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    context = {"form": form, "title": "Export", "split_columns": split_columns.notices()}
    return render(request, "exports/export.html", context)


def _download(form: ExportForm, user: User) -> StreamingHttpResponse:
    selection = form.selection()
    options = form.options()
    found = actions.forms_in(selection, by=user, format=options["format"], free_text=options["free_text"])
    if not found.exists():
        raise Refusal("No form matches. Choose another instrument or status, or widen the other filters.")
    file = actions.export(selection, by=user, **options)
    return download(file.chunks, file.file_name, file.content_type)
