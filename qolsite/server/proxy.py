"""Used only when QOLSITE_PROXY_URL says that every request comes through a proxy."""

import contextlib
import ipaddress

from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin


class ForwardedAddress(MiddlewareMixin):
    """Only the last entry is the proxy's own word. The browser may have sent those before it."""

    def process_request(self, request: HttpRequest) -> None:
        last = request.META.get("HTTP_X_FORWARDED_FOR", "").rpartition(",")[2]
        with contextlib.suppress(ValueError):
            request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(last.strip()))
