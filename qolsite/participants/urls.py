from django.urls import path

from qolsite.participants import missed_views, views

urlpatterns = [
    path("participants/", views.participants, name="participants"),
    path("participants/new/", views.enrol, name="enrol"),
    path("participants/<int:pk>/edit/", views.edit, name="participant_edit"),
    path("participants/<int:pk>/visits/<int:visit_pk>/missed/", missed_views.miss, name="miss_visit"),
    path("participants/<int:pk>/visits/<int:visit_pk>/restore/", missed_views.restore, name="restore_visit"),
]
