from django.urls import path

from qolsite.visits.views import missed, schedule

urlpatterns = [
    path("manage/visits/", schedule.visits, name="visits"),
    path("manage/visits/new/", schedule.edit, name="visit_new"),
    path("manage/visits/<int:pk>/", schedule.edit, name="visit_edit"),
    path("manage/visits/<int:pk>/remove/", schedule.remove, name="visit_remove"),
    path("participants/<int:pk>/visits/<int:visit_pk>/missed/", missed.miss, name="miss_visit"),
    path("participants/<int:pk>/visits/<int:visit_pk>/restore/", missed.restore, name="restore_visit"),
]
