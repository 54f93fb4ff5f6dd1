"""Who may call: holders of the key, and pages of allowed sites."""

import base64
import hmac
import ipaddress
import socket
from collections.abc import Iterable
from contextlib import suppress
from urllib.parse import urlsplit

from aiohttp import web

from lrhiero.errors import LrhieroError
from lrhiero.serve.refusals import Refusal

_DEFAULT_PORTS = {"http": ":80", "https": ":443"}


def check_key(request: web.Request, field: object, key: str | None) -> None:
    if key is None:
        return
    given = field or _key_in_header(request.headers.get("Authorization", ""))
    if not given:
        raise Refusal("Please contact the server operator to get an API key", 400)
    as_bytes = (str(each).encode(errors="backslashreplace") for each in (given, key))
    if not hmac.compare_digest(*as_bytes):
        raise Refusal("Invalid API key", 403)


def _key_in_header(header: str) -> str:
    """A bearer token, or the password that a client took from `http://user:KEY@host`."""
    scheme, _, value = header.partition(" ")
    if scheme.lower() == "basic":
        with suppress(ValueError):
            return base64.b64decode(value).decode().partition(":")[2]
    return value.strip() if scheme.lower() == "bearer" else ""


class Origins:
    """A browser names the page's origin in every POST. Other clients name none, and may call."""

    def __init__(self, allowed: Iterable[str]) -> None:
        self._allowed = set(map(_as_browsers_send_it, allowed))
        self._own_names = {"localhost", socket.gethostname().lower()}

    def check(self, origin: str, host: str) -> None:
        if not ("*" in self._allowed or origin in self._allowed or self._is_own(origin, host)):
            raise Refusal(
                f"This site may not call the server. Start it with --allow-origin {origin}",
                403,
            )

    def _is_own(self, origin: str, host: str) -> bool:
        """Any site can point its own name at this machine, so `Host` alone proves nothing."""
        if origin.partition("://")[2] != host.lower():
            return False
        try:
            name = urlsplit(origin).hostname or ""
            return name in self._own_names or bool(ipaddress.ip_address(name))
        except ValueError:
            return False


def _as_browsers_send_it(origin: str) -> str:
    if origin == "*":
        return origin
    scheme, _, host = origin.lower().removesuffix("/").partition("://")
    if not (scheme and host) or set(host) & set("/*?# "):
        raise LrhieroError(
            f"--allow-origin takes * or a site like https://example.org, not {origin}"
        )
    return f"{scheme}://{host.removesuffix(_DEFAULT_PORTS.get(scheme, ''))}"
