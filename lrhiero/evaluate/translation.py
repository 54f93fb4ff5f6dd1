"""Translating a test set with a tuned model."""

import json
import logging
from dataclasses import asdict
from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_sentences, write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.labels.spans import read_labels
from lrhiero.model.store import Model

_log = logging.getLogger(__name__)

_PROGRESS_SENTENCES = 250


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
    for best in decoder.translate(sentences, derivations=True, labels=spans):
        assert best.derivation is not None
        cost = {"lm_queries": best.lm_queries, "cpu_seconds": best.cpu_seconds}
        translations.append(best.texts[0])
        lines.append(json.dumps(cost | {"derivation": asdict(best.derivation)}, ensure_ascii=False))
        if len(lines) % _PROGRESS_SENTENCES == 0:
            _log.info("translated %d of %d sentences", len(lines), len(sentences))
    write_lines(details, lines)
    write_lines(output, translations)
