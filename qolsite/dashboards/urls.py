from django.urls import include, path

from qolsite.reports import study_views, views, visit_views

urlpatterns = [
    path("", views.home, name="home"),
    path("participants/<int:pk>/", views.participant, name="participant"),
    path("visits/", views.visits_due, name="visits_due"),
    path("study/", study_views.study, name="study"),
    path("study/participants/", study_views.participants, name="study_participants"),
    path("study/visits/", study_views.visits, name="study_visits"),
    path("study/forms/", study_views.forms, name="study_forms"),
    path("analysis/", include("qolsite.reports.analysis.urls")),
    path("manage/visits/", visit_views.visits, name="visits"),
    path("manage/visits/new/", visit_views.edit, name="visit_new"),
    path("manage/visits/<int:pk>/", visit_views.edit, name="visit_edit"),
    path("manage/visits/<int:pk>/remove/", visit_views.remove, name="visit_remove"),
]
