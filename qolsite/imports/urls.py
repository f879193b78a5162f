from django.urls import path

from qolsite.exchange.importing import views

urlpatterns = [
    path("participants/", views.participants, name="import_participants"),
    path("participants/template/", views.participants_template, name="participants_template"),
    path("answers/", views.answers, name="import_answers"),
    path("answers/<slug:instrument_id>/template/", views.answers_template, name="answers_template"),
]
