from django.urls import include, path

from qolsite.exchange import views

urlpatterns = [
    path("", include("qolsite.exchange.api.urls")),
    path("export/", views.export, name="export"),
    path("import/", include("qolsite.exchange.importing.urls")),
]
