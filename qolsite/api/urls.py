from django.urls import URLPattern, include, path, re_path

from qolsite.api import auth, version1
from qolsite.api.views import reference

_patterns, _app, _namespace = version1.api.urls
_calls = [
    *(
        URLPattern(each.pattern, auth.read_only(each.callback), name=each.name)
        for each in _patterns
        if isinstance(each, URLPattern) and each.name != "api-root"
    ),
    path("openapi.json", auth.read_only(version1.document), name="openapi"),
    re_path("", auth.read_only(auth.no_such_address), name="unknown"),
]

urlpatterns = [
    path("api/", reference.reference, name="api_reference"),
    path(version1.PREFIX, include((_calls, _app), namespace=_namespace)),
]
