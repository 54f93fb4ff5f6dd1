"""Answers as JSON."""

import json
from typing import Any

from aiohttp import web

_ENCODER = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))


def json_response(value: Any, status: int = 200) -> web.Response:
    # Half a surrogate pair, which JSON can bring in, goes back as the same escape.
    body = _ENCODER.encode(value).encode(errors="backslashreplace")
    return web.Response(body=body, status=status, content_type="application/json")
