from django.urls import path

from qolsite.reports import views

urlpatterns = [
    path("", views.home, name="home"),
    path("participants/<int:pk>/", views.participant, name="participant"),
]
