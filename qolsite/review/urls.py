from django.urls import path

from qolsite.review.views import decisions, queries, queue

urlpatterns = [
    path("review/", queue.queue, name="queue"),
    path("queries/", queries.query_list, name="queries"),
    path("forms/<uuid:pk>/queries/<slug:item>/", queries.query, name="query"),
    path("forms/<uuid:pk>/queries/<slug:item>/correct/", queries.correct_queried, name="correct_queried"),
    path("forms/<uuid:pk>/amend/", decisions.amend, name="amend"),
    path("review/sign/", decisions.sign, name="sign"),
    path("forms/<uuid:pk>/", queue.form, name="form"),
    path("forms/<uuid:pk>/return/", decisions.return_form, name="return_form"),
    path("forms/<uuid:pk>/reopen/", decisions.reopen, name="reopen"),
    path("forms/<uuid:pk>/void/", decisions.void, name="void"),
]
