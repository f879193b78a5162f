from django.urls import URLPattern, include, path, re_path

from qolsite.exchange.api import door, reference, token_views, version1

_patterns, _app, _namespace = version1.api.urls
_calls = [
    *(
        URLPattern(each.pattern, door.read_only(each.callback), name=each.name)
        for each in _patterns
        if isinstance(each, URLPattern) and each.name != "api-root"
    ),
    path("openapi.json", door.read_only(version1.document), name="openapi"),
    re_path("", door.read_only(door.no_such_address), name="unknown"),
]

urlpatterns = [
    path("tokens/", token_views.own_tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", token_views.revoke, name="token_revoke"),
    path("manage/tokens/", token_views.all_tokens, name="all_tokens"),
    path("api/", reference.reference, name="api_reference"),
    path(version1.PREFIX, include((_calls, _app), namespace=_namespace)),
]
