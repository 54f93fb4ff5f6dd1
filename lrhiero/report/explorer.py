"""The data of the sentence explorer, compressed in blocks that the page opens as it needs them.

A block holds all systems for a run of sentences. Their translations and derivations are much
alike, which makes it a fraction of the size that a block for each system would have.
"""

import base64
import gzip
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_prepared
from lrhiero.report.derivations import Json, pack
from lrhiero.report.result import Result, Scoring
from lrhiero.report.study import Study

MAX_BYTES = 12_000_000
"""Beyond this, the page holds only the first sentences of each set."""

_BLOCK_SENTENCES = 100


class _Output(NamedTuple):
    text: str
    score: float
    """Sentence BLEU; on the dev set, 1 if a reference can be derived."""
    outcome: str
    derivation: str


@dataclass
class SentenceSet:
    pair: str
    name: str
    total: int
    texts: list[str] = field(default_factory=list)
    """Blocks of `[source, references, [[text, score, outcome] of each system]]`."""
    derivations: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class ExplorerData:
    settings: Json
    sets: list[SentenceSet]


def explorer_data(study: Study) -> ExplorerData:
    sets, streams = [], []
    for pair in study.pairs:
        results = study.of_pair(pair)
        for name in (*results[0].build.test_sets, "dev"):
            folder = PreparedSet(results[0].build.text(name))
            texts = [list(read_prepared(path)) for path in (folder.source, *folder.references)]
            sets.append(SentenceSet(pair, name, len(texts[0])))
            streams.append(_blocks(texts, [_outputs(result, name) for result in results]))
    _fill(sets, streams)
    described = [
        {"pair": each.pair, "name": each.name, "total": each.total} | _systems(study, each.pair)
        for each in sets
    ]
    return ExplorerData({"blockSentences": _BLOCK_SENTENCES, "sets": described}, sets)


def _systems(study: Study, pair: str) -> Json:
    """Those of a pair, and the two that are compared at first."""
    results, baseline = study.of_pair(pair), study.baseline(pair)
    others = (result for result in results if result is not baseline)
    best = max(others, key=lambda result: result.mean("bleu") or 0, default=baseline)
    return {
        "systems": [{"name": r.name, "decoder": r.system.search.decoder} for r in results],
        "first": results.index(best),
        "second": results.index(baseline),
    }


def _fill(sets: list[SentenceSet], streams: list[Iterator[tuple[str, str]]]) -> None:
    """The sets take turns, and each gets at least one block."""
    size = 0
    for blocks in zip_longest(*streams):
        size += sum(len(block[0]) + len(block[1]) for block in blocks if block)
        if size > MAX_BYTES and sets[0].texts:
            return
        for sentence_set, block in zip(sets, blocks, strict=True):
            if block:
                sentence_set.texts.append(block[0])
                sentence_set.derivations.append(block[1])


def _outputs(result: Result, name: str) -> list[_Output]:
    if name == "dev":
        return list(map(_forced, result.coverage, result.outcomes))
    texts = read_prepared(result.files.translation(name))
    scores = result.scores("bleu", Scoring(name))[0].by_sentence().round(1).tolist()
    rows = zip(texts, scores, result.decoding(name).packed, strict=True)
    return [_Output(text, score, "", derivation) for text, score, derivation in rows]


def _forced(row: Json, outcome: str) -> _Output:
    if "derivation" not in row:
        return _Output("", 0, outcome, "null")
    return _Output(row["output"], 1, outcome, pack(row["derivation"], with_words=True))


def _blocks(texts: list[list[str]], outputs: list[list[_Output]]) -> Iterator[tuple[str, str]]:
    sentences = list(zip(zip(*texts, strict=True), zip(*outputs, strict=True), strict=True))
    for start in range(0, len(sentences), _BLOCK_SENTENCES):
        block = sentences[start : start + _BLOCK_SENTENCES]
        rows: list[Any] = [
            [source, references, [output[:3] for output in translated]]
            for (source, *references), translated in block
        ]
        trees = (f"[{','.join(each.derivation for each in translated)}]" for _, translated in block)
        text = json.dumps(rows, separators=(",", ":"), ensure_ascii=False)
        yield _compress(text), _compress(f"[{','.join(trees)}]")


def _compress(text: str) -> str:
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
