from django.urls import path

from qolsite.reports.analysis import views

urlpatterns = [path("", views.page, name="analysis")]
