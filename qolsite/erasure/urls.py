from django.urls import path

from qolsite.erasure import views

urlpatterns = [
    path("manage/erase/", views.erase, name="erase"),
]
