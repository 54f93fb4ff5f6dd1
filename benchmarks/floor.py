"""Each decoder's time beside that of its KenLM queries alone, which no search could go below."""

import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.tables import Row
from lrhiero.decode.decoder import Decoder
from lrhiero.model.store import Model


def measure_floor(
    models: Mapping[str, Path], lines: Sequence[str], pop_limits: Sequence[int], repeats: int
) -> list[Row]:
    sentences = [line.split() for line in lines]
    rows: list[Row] = []
    for system, path in models.items():
        model = Model.load(path)
        for pop_limit in pop_limits:
            search = model.search.model_copy(update={"pop_limit": pop_limit})
            runs = [_once(Decoder(model, search=search), sentences) for _ in range(repeats)]
            whole, queries, alone = map(min, zip(*runs, strict=True))
            rows.append(
                {
                    "system": system,
                    "pop_limit": pop_limit,
                    "ms_a_sentence": 1000 * whole / len(sentences),
                    "kenlm_queries": round(queries / len(sentences)),
                    "kenlm_ms": 1000 * alone / len(sentences),
                    "kenlm_share": alone / whole,
                }
            )
    return rows


def _once(decoder: Decoder, sentences: Sequence[Sequence[str]]) -> tuple[float, int, float]:
    started = time.thread_time()
    list(decoder.translate(sentences))
    return time.thread_time() - started, *decoder.lm_floor(sentences)
