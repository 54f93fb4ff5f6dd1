"""The routes for translating by hand: completion, and what only the page asks for."""

import json
from dataclasses import asdict
from itertools import accumulate, pairwise
from typing import Any

from aiohttp import web

from lrhiero.decode.results import Span
from lrhiero.documents import split_sentences
from lrhiero.report.derivations import pack
from lrhiero.serve.fields import Fields
from lrhiero.serve.locating import locate
from lrhiero.serve.responses import json_response
from lrhiero.serve.served import ServedTranslator
from lrhiero.serve.service import Service
from lrhiero.translator import Translation

_CHOICES = 5


class Editing:
    def __init__(self, service: Service) -> None:
        self._service = service

    def routes(self) -> list[web.RouteDef]:
        return [
            web.post("/page/sentences", self.sentences),
            web.post("/page/choices", self.choices),
        ]

    async def sentences(self, request: web.Request) -> web.Response:
        """The text in parts. Sentences are at the odd places, and all else is round them."""
        _, translator, text = await self._read(request)
        language = translator.languages[0] if translator.languages else None
        spans = await self._service.run(translator, lambda _: split_sentences(text, language))
        cuts = [0, *(edge for span in spans for edge in span), len(text)]
        return json_response([text[start:end] for start, end in pairwise(cuts)])

    async def choices(self, request: web.Request) -> web.Response:
        """The best translations of one sentence, each with its links and its derivation."""
        _, translator, sentence = await self._read(request)
        return json_response(
            await self._service.run(translator, lambda own: _choices(own, sentence))
        )

    async def _read(self, request: web.Request) -> tuple[Fields, ServedTranslator, str]:
        fields = await self._service.fields(request)
        text, source, target = fields.text("q"), fields.text("source"), fields.text("target")
        self._service.size(text)
        return fields, self._service.pairs.require(source, target).translator, text


def _choices(translator: ServedTranslator, sentence: str) -> dict[str, Any]:
    line = " ".join(sentence.splitlines())
    best = translator.explain(line)
    others = [other for other in translator.explain_all(line, _CHOICES) if other.text != best.text]
    sources = _spans(best.source, sentence)
    return {
        "source": " ".join(best.source),
        "search": translator.search_name,
        "choices": [_choice(each, sources) for each in (best, *others)][:_CHOICES],
    }


def _choice(translation: Translation, sources: list[Span]) -> dict[str, Any]:
    text, derivation = translation.text, translation.derivation
    if derivation is None:
        return {"text": text, "links": [], "derivation": None}
    targets = _spans(translation.words, text)
    packed = pack(json.loads(json.dumps(asdict(derivation))), with_words=True)
    links = [(sources[i], targets[j]) for i, j in derivation.alignment]
    return {"text": text, "links": links, "derivation": packed}


def _spans(words: tuple[str, ...], text: str) -> list[Span]:
    """As JavaScript counts them, with two places for an emoji."""
    places = [0, *accumulate(1 + (character > "\uffff") for character in text)]
    return [(places[start], places[end]) for start, end in locate(words, text)]
