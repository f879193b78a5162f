"""The product's addresses, and the least that a signed-in view can do to store something."""

from django.db import connection, models
from django.http import JsonResponse
from django.urls import path

from qolsite.urls import urlpatterns as products


class BareRow(models.Model):
    value = models.IntegerField()

    class Meta:
        app_label = "bare"

    def __str__(self):
        return str(self.value)


def create_table():
    with connection.schema_editor() as editor:
        editor.create_model(BareRow)


def bare(request):
    return JsonResponse({"id": BareRow.objects.create(value=1).pk})


urlpatterns = [path("bare/", bare), *products]
