from django.urls import path

from qolsite.interviews.sync.views import offline, queue

urlpatterns = [
    path("sync/", queue.sync, name="sync"),
    path("sync/kit/", queue.offline_kit, name="offline_kit"),
    path("offline/", offline.desk, name="desk"),
    path("offline/<slug:version>/<slug:wording>/", offline.blank_wizard, name="blank_wizard"),
    path("service-worker.js", offline.service_worker, name="service_worker"),
    path("manifest.webmanifest", offline.manifest, name="manifest"),
]
