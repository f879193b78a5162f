from django.urls import path

from qolsite.analysis import views

urlpatterns = [path("analysis/", views.page, name="analysis")]
