"""Which references of the dev set a model can derive, and whether its search finds them."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_sentences, write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.decode.results import Derivation, Reach
from lrhiero.labels.spans import read_labels
from lrhiero.model.store import Model
from lrhiero.progress import track

SCORE_TOLERANCE = 1e-4
"""Search adds scores up in single precision."""


def measure_coverage(
    model: Path, text: Path, output: Path, resources: Resources, labels: Path | None = None
) -> None:
    """Write a JSON line for each sentence.

    It has the `obstacle` that keeps the references out of reach, or else a reference's
    `derivation`, the decoder's `output` with its `output_score`, and a `verdict` on the two.
    """
    folder = PreparedSet(text)
    sentences = list(read_sentences(folder.source))
    references = list(zip(*map(read_sentences, folder.references), strict=True))
    spans = list(read_labels(labels)) if labels else [[] for _ in sentences]
    decoder = Decoder(Model.load(model), threads=resources.threads)
    reaches = list(decoder.force(track(sentences, "forcing", "sentences"), references, spans))
    reached = [index for index, reach in enumerate(reaches) if reach.reachable]
    outputs = decoder.translate(
        (sentences[index] for index in reached), labels=(spans[index] for index in reached)
    )

    def describe(reach: Reach, expected: tuple[list[str], ...]) -> dict[str, Any]:
        if reach.derivation is None:
            return {"obstacle": reach.obstacle}
        best = next(outputs)
        words, score = best.texts[0].split(" "), float(best.scores[0])
        return {
            "derivation": asdict(reach.derivation),
            "output": best.texts[0],
            "output_score": score,
            "verdict": "found" if words in expected else _kind_of_error(reach.derivation, score),
        }

    rows = map(describe, reaches, references)
    write_lines(output, (json.dumps(row, ensure_ascii=False) for row in rows))


def _kind_of_error(reference: Derivation, output_score: float) -> str:
    return "search error" if reference.score > output_score + SCORE_TOLERANCE else "model error"
