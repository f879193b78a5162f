from django.urls import path

from qolsite.participants import views

urlpatterns = [
    path("participants/", views.participants, name="participants"),
    path("participants/new/", views.enrol, name="enrol"),
    path("participants/<int:pk>/edit/", views.edit, name="participant_edit"),
]
