"""Translating a test set with a tuned model."""

import json
from dataclasses import asdict
from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_sentences, write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.labels.spans import read_labels
from lrhiero.model.store import Model
from lrhiero.progress import track


def translate_set(
    model: Path,
    text: Path,
    output: Path,
    details: Path,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    """Write the translations, and for each a JSON line with its derivation and its cost."""
    sentences = list(read_sentences(PreparedSet(text).source))
    decoder = Decoder(Model.load(model), threads=resources.threads)
    spans = read_labels(labels) if labels else None
    translations, lines = [], []
    counted = track(sentences, "translating", "sentences")
    for best in decoder.translate(counted, derivations=True, labels=spans):
        assert best.derivation is not None
        cost = {"lm_queries": best.lm_queries, "cpu_seconds": best.cpu_seconds}
        translations.append(best.texts[0])
        lines.append(json.dumps(cost | {"derivation": asdict(best.derivation)}, ensure_ascii=False))
    write_lines(details, lines)
    write_lines(output, translations)
