"""LibreTranslate's routes, with its fields and its errors."""

from typing import Any

from aiohttp import web

from lrhiero.documents import translate_html, translate_text
from lrhiero.serve import refusals, weblate
from lrhiero.serve.alternatives import with_alternatives
from lrhiero.serve.pairs import language_name
from lrhiero.serve.refusals import Refusal
from lrhiero.serve.responses import json_response
from lrhiero.serve.served import ServedTranslator
from lrhiero.serve.service import Service

_MOST_DETECTED = 3
_TYPING_MILLISECONDS = 150


class LibreTranslate:
    def __init__(self, service: Service) -> None:
        self._service, self._pairs = service, service.pairs
        self._languages = [
            {"code": code, "name": language_name(code), "targets": self._pairs.targets_of(code)}
            for code in self._pairs.codes
        ]

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/languages", self.languages),
            web.post("/translate", self.translate),
            web.post("/detect", self.detect),
            web.get("/health", self.health),
            web.get("/frontend/settings", self.frontend_settings),
            web.post("/translate_file", self.translate_file),
            web.post("/suggest", self.suggest),
        ]

    async def languages(self, _: web.Request) -> web.Response:
        return json_response(self._languages)

    async def translate(self, request: web.Request) -> web.Response:
        service = self._service
        fields = await service.fields(request)
        texts, source, target = fields.texts("q"), fields.text("source"), fields.text("target")
        characters = service.size(*texts)
        count = service.count(fields, "alternatives", characters)
        if (form := fields.text("format", "text")) not in ("text", "html"):
            raise refusals.unsupported(f"{form[:50]} format")

        answer: dict[str, list[Any]] = {"translatedText": texts}
        if source.lower() == "auto":
            self._pairs.code(target)
            source, probability = await service.workers.run(
                lambda _: self._pairs.detect_source(texts, target), 0
            )
            answer["detectedLanguage"] = [_detection(source, probability)] * len(texts)
        if count:
            answer["alternatives"] = [[] for _ in texts]
        try:
            pair = self._pairs.find(source, target)
        except Refusal:
            if not weblate.is_trial(texts, source, target):
                raise
            pair = None
        if pair:
            answer |= await service.run(
                pair.translator, fields, lambda own: _translate(own, texts, form, count), characters
            )
        is_list = isinstance(fields.get("q"), list)
        return json_response(answer if is_list else {key: one for key, (one,) in answer.items()})

    async def detect(self, request: web.Request) -> web.Response:
        texts = (await self._service.fields(request)).texts("q")
        self._service.size(*texts)
        ranked = await self._service.workers.run(lambda _: self._pairs.detect(texts), 0)
        best, *others = (_detection(*each) for each in ranked[:_MOST_DETECTED])
        return json_response([best, *(other for other in others if other["confidence"])])

    async def health(self, _: web.Request) -> web.Response:
        return json_response({"status": "ok"})

    async def frontend_settings(self, _: web.Request) -> web.Response:
        settings, first = self._service.settings, self._pairs.all[0]
        sides = {"source": first.source, "target": first.target}
        return json_response(
            {
                "charLimit": settings.char_limit,
                "frontendTimeout": _TYPING_MILLISECONDS,
                "apiKeys": settings.api_key is not None,
                "keyRequired": settings.api_key is not None,
                "suggestions": False,
                "filesTranslation": False,
                "supportedFilesFormat": [],
                "language": {
                    side: {"code": code, "name": language_name(code)}
                    for side, code in sides.items()
                },
            }
        )

    async def translate_file(self, _: web.Request) -> web.Response:
        raise Refusal("Files translation are disabled on this server.", 403)

    async def suggest(self, _: web.Request) -> web.Response:
        raise Refusal("Suggestions are disabled on this server.", 403)


def _detection(language: str, probability: float) -> dict[str, Any]:
    return {"confidence": float(round(100 * probability)), "language": language}


def _translate(
    translator: ServedTranslator, texts: list[str], form: str, count: int
) -> dict[str, list[Any]]:
    def best_first(own: ServedTranslator, text: str) -> list[str]:
        if form == "html":
            return [translate_html(own, text)]
        given = weblate.protected(text)
        found = with_alternatives(own, given, count) if count else [translate_text(own, given)]
        return [weblate.restored(translation, text) for translation in found]

    lists = translator.each(best_first, texts)
    alternatives = {"alternatives": [others for _, *others in lists]} if count else {}
    return {"translatedText": [best for best, *_ in lists], **alternatives}
