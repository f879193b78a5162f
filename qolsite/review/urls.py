from django.urls import include, path

from qolsite.review.views import deciding, querying, reading

urlpatterns = [
    path("review/", reading.queue, name="queue"),
    path("queries/", querying.query_list, name="queries"),
    path("forms/<uuid:pk>/queries/<slug:item>/", querying.query, name="query"),
    path("forms/<uuid:pk>/queries/<slug:item>/correct/", querying.correct_queried, name="correct_queried"),
    path("forms/<uuid:pk>/amend/", deciding.amend, name="amend"),
    path("review/sign/", deciding.sign, name="sign"),
    path("forms/<uuid:pk>/", reading.form, name="form"),
    path("forms/<uuid:pk>/return/", deciding.return_form, name="return_form"),
    path("forms/<uuid:pk>/reopen/", deciding.reopen, name="reopen"),
    path("forms/<uuid:pk>/void/", deciding.void, name="void"),
    path("", include("qolsite.review.trail.urls")),
]
