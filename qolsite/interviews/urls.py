from django.urls import include, path

from qolsite.interviews.views import correcting, offline, practice, starting, syncing, wizard

urlpatterns = [
    path("participants/<int:pk>/start/", starting.start, name="start"),
    path("forms/<uuid:pk>/interview/", wizard.interview, name="interview"),
    path("forms/<uuid:pk>/correct/<slug:item>/", correcting.correct, name="correct"),
    path("forms/<uuid:pk>/conflicts/", correcting.choose, name="conflicts"),
    path("forms/<uuid:pk>/hand-over/", wizard.hand_over, name="hand_over"),
    path("sync/", syncing.sync, name="sync"),
    path("sync/kit/", syncing.offline_kit, name="offline_kit"),
    path("offline/", offline.desk, name="desk"),
    path("offline/<slug:version>/<slug:wording>/", offline.blank_wizard, name="blank_wizard"),
    path("service-worker.js", offline.service_worker, name="service_worker"),
    path("manifest.webmanifest", offline.manifest, name="manifest"),
    path("instruments/<slug:pk>/practice/", practice.practice, name="practice"),
    path("", include("qolsite.interviews.held.urls")),
    path("", include("qolsite.interviews.library.urls")),
]
