from django.urls import path

from qolsite.interviews.library import manage_views, views

urlpatterns = [
    path("instruments/", views.instruments, name="instruments"),
    path("instruments/<slug:pk>/", views.instrument, name="instrument"),
    path("instruments/<slug:pk>/blank/", views.blank, name="blank_form"),
    path("instruments/<slug:pk>/versions/<int:number>/", views.source, name="definition_file"),
    path("manage/instruments/", manage_views.choose, name="manage_instruments"),
    # No id has a hyphen, so these two hide no instrument.
    path("manage/instruments/upload-definition/", manage_views.upload, name="definition_upload"),
    path("manage/instruments/publish-definition/", manage_views.publish, name="definition_publish"),
    path("manage/instruments/<slug:pk>/", manage_views.versions, name="instrument_versions"),
    path("manage/instruments/<slug:pk>/update/", manage_views.update, name="instrument_update"),
    path("manage/instruments/<slug:pk>/rescore/", manage_views.rescore, name="rescore"),
    path("manage/instruments/<slug:pk>/wording/", manage_views.upload_wording, name="wording_upload"),
    path("manage/instruments/<slug:pk>/template/", manage_views.wording_template, name="wording_template"),
]
