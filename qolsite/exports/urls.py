from django.urls import path

from qolsite.exports import views

urlpatterns = [
    path("export/", views.export, name="export"),
]
