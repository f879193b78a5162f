from django.urls import path

from qolsite.exchange import views

urlpatterns = [path("export/", views.export, name="export")]
