"""The XML-RPC interface of Moses's server."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any
from xmlrpc.client import Fault

from aiohttp import web

from lrhiero.decode.results import Span, Step
from lrhiero.serve import omegat, xml_rpc
from lrhiero.serve.access import check_key
from lrhiero.serve.fields import Fields, read_body
from lrhiero.serve.gate import server_failure
from lrhiero.serve.locating import split_positions
from lrhiero.serve.pairs import Pair
from lrhiero.serve.refusals import OverLimit, Refusal
from lrhiero.serve.served import ServedTranslator
from lrhiero.serve.service import Service
from lrhiero.translator import Translation

_METHODS = ["system.listMethods", "translate"]
"""OmegaT tests its connection with the first."""
_NOT_OFFERED = ("sg", "topt")


class Moses:
    def __init__(self, service: Service) -> None:
        self._service = service

    def routes(self) -> list[web.RouteDef]:
        return [web.post("/RPC2", self.call), web.post("/RPC2/{pair}", self.call)]

    async def call(self, request: web.Request) -> web.Response:
        pair = self._pair(request.match_info.get("pair"))
        try:
            check_key(request, request.query.get("api_key"), self._service.settings.api_key)
        except Refusal as refusal:
            return _response(Fault(xml_rpc.REFUSED, str(refusal)))
        body = await read_body(request)
        try:
            return _response(await self._answer(pair, *xml_rpc.read_call(body)))
        except Fault as fault:
            return _response(fault)
        except Refusal as refusal:
            if refusal.status != 400:
                raise
            code = xml_rpc.LIMIT_EXCEEDED if isinstance(refusal, OverLimit) else xml_rpc.TYPE
            return _response(Fault(code, str(refusal)))
        except Exception as error:
            return _response(Fault(xml_rpc.INTERNAL, str(server_failure(error))))

    def _pair(self, name: str | None) -> Pair:
        pairs = self._service.pairs.all
        if pair := next((pair for pair in pairs if name in (None, pair.name)), None):
            return pair
        raise Refusal(f"The pairs are {', '.join(pair.name for pair in pairs)}", 404)

    async def _answer(self, pair: Pair, method: str, arguments: Sequence[Any]) -> Any:
        if method not in _METHODS:
            raise Fault(xml_rpc.NO_SUCH_METHOD, f"Method '{method[:100]}' not defined")
        if method != "translate":
            return _METHODS
        if len(arguments) != 1 or not isinstance(arguments[0], dict):
            raise Fault(xml_rpc.TYPE, "translate takes one struct")
        if "text" not in arguments[0]:
            raise Fault(xml_rpc.PARSE, "Missing source text")
        fields = Fields(arguments[0])
        if asked := [name for name in _NOT_OFFERED if _is_set(fields, name)]:
            raise Fault(xml_rpc.REFUSED, f"{asked[0]} is not supported")
        text = fields.text("text", "")
        count = self._service.count(fields, "nbest", self._service.size(text))
        return await self._service.run(
            pair.translator, fields, lambda translator: _translate(translator, text, count, fields)
        )


def _response(value: Any) -> web.Response:
    return web.Response(body=xml_rpc.write_answer(value), content_type="text/xml", charset="utf-8")


def _is_set(fields: Fields, name: str) -> bool:
    return fields.get(name) in (True, "true", "True", "TRUE", "1")


def _translate(translator: ServedTranslator, text: str, count: int, fields: Fields) -> Any:
    explains = _is_set(fields, "align") or _is_set(fields, "word-align")
    if translator.takes_raw_text and not explains:  # Alignments count the words as they came.
        text = omegat.as_typed(text)
    line = " ".join(text.splitlines())
    ((best,),) = translator.stream([line], derivations=explains)
    sources = split_positions(best.source, line) if explains else []
    answer = {"text": best.text, **_alignments(best, sources, fields)}
    if count:
        entries = (
            translator.explain_all(line, count) if explains else translator.nbest([line], count)[0]
        )
        answer["nbest"] = [
            {"hyp": entry.text, **_alignments(entry, sources, fields), **_scores(entry, fields)}
            for entry in entries
        ]
    return answer


def _scores(entry: Translation, fields: Fields) -> dict[str, Any]:
    scores: dict[str, Any] = {"totalScore": entry.score}
    if _is_set(fields, "add-score-breakdown"):
        scores["fvals"] = "".join(f" {name}= {value:g}" for name, value in entry.features.items())
        scores["scores"] = {name: [[value], {}] for name, value in entry.features.items()}
    return scores


def _alignments(entry: Translation, sources: Sequence[range], fields: Fields) -> dict[str, Any]:
    """A client counts the words between spaces, in the text that it sent and in the answer."""
    if entry.derivation is None:
        return {}
    targets, found = split_positions(entry.words, entry.text), dict[str, Any]()
    if _is_set(fields, "word-align"):
        links = {
            (t, s) for i, j in entry.derivation.alignment for s in sources[i] for t in targets[j]
        }
        found["word-align"] = [{"source-word": s, "target-word": t} for t, s in sorted(links)]
    if _is_set(fields, "align"):
        found["align"] = []
        for source_span, target_span in _phrases(entry.derivation.steps):
            source = [at for word in sources[slice(*source_span)] for at in word]
            target = [at for word in targets[slice(*target_span)] for at in word]
            if source and target:
                ends = {"src-start": source[0], "src-end": source[-1]}
                found["align"].append(ends | {"tgt-start": target[0], "tgt-end": target[-1]})
    return found


def _phrases(steps: Sequence[Step]) -> Iterator[tuple[Span, Span]]:
    """Each run of a rule's target words, with the span from its first source word to its last."""
    written, remaining = 0, iter(steps)
    waiting: list[tuple[Step, int] | None] = []  # A run of words by its length, or a gap.
    while True:
        if waiting and (run := waiting.pop()):
            step, length = run
            own = [at for at in range(*step.span) if not any(i <= at < j for i, j in step.gaps)]
            yield (own[0], own[-1] + 1) if own else (0, 0), (written, written + length)
            written += length
        elif following := next(remaining, None):
            parts: list[tuple[Step, int] | None] = []
            for are_words, symbols in groupby(following.target, lambda s: isinstance(s, str)):
                length = len(list(symbols))
                parts += [(following, length)] if are_words else [None] * length
            waiting += reversed(parts)
        else:
            return
