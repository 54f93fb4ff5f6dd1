"""The page at `/`: one file with its styles and scripts, which asks only this server."""

from pathlib import Path

from aiohttp import web
from jinja2 import Environment, StrictUndefined

from lrhiero.report.assets import hash_of, joined
from lrhiero.serve.pairs import language_name
from lrhiero.serve.service import Service

_STATIC = Path(__file__).with_name("static")
_REPORT_STYLES = ("theme", "tables", "derivation")
_REPORT_SCRIPTS = ("dom", "theme", "unpack", "differences", "alignment", "tree", "steps", "views")
_SCRIPTS = ("server", "words", "editor", "choices", "sentence", "document")
"""They make up one module with the report's, in this order."""


def page_route(service: Service) -> web.RouteDef:
    style = joined("css", _REPORT_STYLES) + joined("css", ["page"], _STATIC)
    script = joined("js", _REPORT_SCRIPTS) + joined("js", _SCRIPTS, _STATIC)
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = environment.from_string((_STATIC / "page.html").read_text("utf-8")).render(
        pairs=service.pairs.all,
        name_of=language_name,
        needs_key=service.settings.api_key is not None,
        style=style,
        script=script,
    )
    policy = (
        "default-src 'none'; connect-src 'self'; img-src data:; frame-ancestors 'none';"
        f" style-src 'sha256-{hash_of(style)}'; script-src 'sha256-{hash_of(script)}'"
    )
    headers = {"Content-Security-Policy": policy, "Cache-Control": "no-cache"}

    async def show(_: web.Request) -> web.Response:
        return web.Response(text=page, content_type="text/html", headers=headers)

    return web.get("/", show)
