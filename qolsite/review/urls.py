from django.urls import path

from qolsite.review.views import reading

urlpatterns = [
    path("review/", reading.queue, name="queue"),
    path("forms/<uuid:pk>/", reading.form, name="form"),
]
