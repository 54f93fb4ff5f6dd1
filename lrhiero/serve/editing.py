"""The routes for translating by hand: completion, and what only the page asks for."""

import json
from collections.abc import Callable
from dataclasses import asdict
from itertools import accumulate, pairwise
from typing import Any

from aiohttp import web

from lrhiero.decode.results import Span
from lrhiero.documents import split_sentences
from lrhiero.report.derivations import pack
from lrhiero.serve import refusals
from lrhiero.serve.fields import Fields
from lrhiero.serve.locating import locate
from lrhiero.serve.responses import json_response
from lrhiero.serve.served import ServedTranslator
from lrhiero.serve.service import Service
from lrhiero.serve.settings import MAX_COMPLETED
from lrhiero.translator import Translation

_CHOICES = 5


class Editing:
    def __init__(self, service: Service) -> None:
        self._service = service

    def routes(self) -> list[web.RouteDef]:
        return [
            web.post("/complete", self.complete),
            web.post("/page/completion", self.completion),
            web.post("/page/sentences", self.sentences),
            web.post("/page/choices", self.choices),
        ]

    async def complete(self, request: web.Request) -> web.Response:
        return await self._completed(
            request, lambda own, text, prefix: {"translatedText": own.complete(_line(text), prefix)}
        )

    async def completion(self, request: web.Request) -> web.Response:
        """With its links."""
        return await self._completed(request, _completion)

    async def sentences(self, request: web.Request) -> web.Response:
        """The text in parts. Sentences are at the odd places, and all else is round them."""
        fields, translator, text = await self._read(request)
        language = translator.languages[0] if translator.languages else None
        spans = await self._service.run(
            translator, fields, lambda _: split_sentences(text, language)
        )
        cuts = [0, *(edge for span in spans for edge in span), len(text)]
        return json_response([text[start:end] for start, end in pairwise(cuts)])

    async def choices(self, request: web.Request) -> web.Response:
        """The best translations of one sentence, each with its links and its derivation."""
        fields, translator, sentence = await self._read(request)
        return json_response(
            await self._service.run(translator, fields, lambda own: _choices(own, sentence))
        )

    async def _completed(
        self, request: web.Request, work: Callable[[ServedTranslator, str, str], Any]
    ) -> web.Response:
        fields, translator, sentence = await self._read(request)
        prefix = fields.text("prefix", "")
        for text in (sentence, prefix):
            refusals.check_size(self._service.size(text), MAX_COMPLETED)
        return json_response(
            await self._service.run(translator, fields, lambda own: work(own, sentence, prefix))
        )

    async def _read(self, request: web.Request) -> tuple[Fields, ServedTranslator, str]:
        fields = await self._service.fields(request)
        text, source, target = fields.text("q"), fields.text("source"), fields.text("target")
        self._service.size(text)
        return fields, self._service.pairs.require(source, target).translator, text


def _line(sentence: str) -> str:
    return " ".join(sentence.splitlines())


def _completion(translator: ServedTranslator, sentence: str, prefix: str) -> dict[str, Any]:
    completed = translator.explain_completion(_line(sentence), prefix)
    return {"text": completed.text, "links": _links(completed, _spans(completed.source, sentence))}


def _choices(translator: ServedTranslator, sentence: str) -> dict[str, Any]:
    line = _line(sentence)
    best = translator.explain(line)
    others = [other for other in translator.explain_all(line, _CHOICES) if other.text != best.text]
    sources = _spans(best.source, sentence)
    return {
        "source": " ".join(best.source),
        "search": translator.search_name,
        "choices": [_choice(each, sources) for each in (best, *others)][:_CHOICES],
    }


def _choice(translation: Translation, sources: list[Span]) -> dict[str, Any]:
    derivation = translation.derivation
    packed = derivation and pack(json.loads(json.dumps(asdict(derivation))), with_words=True)
    return {"text": translation.text, "links": _links(translation, sources), "derivation": packed}


def _links(translation: Translation, sources: list[Span]) -> list[tuple[Span, Span]]:
    if translation.derivation is None:
        return []
    targets = _spans(translation.words, translation.text)
    return [(sources[i], targets[j]) for i, j in translation.derivation.alignment]


def _spans(words: tuple[str, ...], text: str) -> list[Span]:
    """As JavaScript counts them, with two places for an emoji."""
    places = [0, *accumulate(1 + (character > "\uffff") for character in text)]
    return [(places[start], places[end]) for start, end in locate(words, text)]
