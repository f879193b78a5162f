from django.urls import path

from qolsite.dashboards.views import home, participant, study

urlpatterns = [
    path("", home.home, name="home"),
    path("participants/<int:pk>/", participant.participant, name="participant"),
    path("visits/", home.visits_due, name="visits_due"),
    path("study/", study.study, name="study"),
    path("study/participants/", study.participants, name="study_participants"),
    path("study/visits/", study.visits, name="study_visits"),
    path("study/forms/", study.forms, name="study_forms"),
]
