from django.urls import path

from qolsite.imports import views

urlpatterns = [
    path("import/participants/", views.participants, name="import_participants"),
    path("import/participants/template/", views.participants_template, name="participants_template"),
    path("import/answers/", views.answers, name="import_answers"),
    path("import/answers/<slug:instrument_id>/template/", views.answers_template, name="answers_template"),
]
