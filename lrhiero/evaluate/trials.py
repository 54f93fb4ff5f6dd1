"""Trials of a test set under other weights that tuning could as well have chosen.

The tuner leaves its optimum for each of some resampled dev sets in the model. Reranking one
decoding of the test set under each shows how far chance in tuning moves a figure, at a fraction
of the cost of one more tuning run.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_prepared, read_sentences, write_lines
from lrhiero.decode.decoder import Decoder, Labels, Words
from lrhiero.evaluate.metrics import Statistics, score_output
from lrhiero.labels.spans import read_labels
from lrhiero.model.store import Model
from lrhiero.progress import track

_NBEST = 50

# Reranking says nothing of LM queries, so a few sentences are decoded again under some weights.
_DECODED_TRIALS = 10
_DECODED_SENTENCES = 20


@dataclass(frozen=True)
class Trials:
    """Statistics by sentence, then trial, as they add up to each figure."""

    bleu: Statistics
    glue: Statistics
    lm_queries: Statistics
    """Of fewer sentences and trials."""


def try_weights(
    model: Path, text: Path, output: Path, resources: Resources, labels: Path | None = None
) -> None:
    """`model` is as tuning left it. Without resampled weights, the output is an empty object."""
    tuned, folder = Model.load(model), PreparedSet(text)
    resampled = tuned.provenance.get("tuning", {}).get("resampled_weights", [])
    if len(resampled) < 2:
        write_lines(output, ["{}"])
        return
    sentences = list(read_sentences(folder.source))
    spans = list(read_labels(labels)) if labels else [[] for _ in sentences]
    decoder = Decoder(tuned, threads=resources.threads)
    names = decoder.feature_names
    weights = np.array([[each[name] for each in resampled] for name in names])

    # Most trials choose the same translation, which is scored and stored once.
    texts: list[str] = []
    places, glue, chosen = [], [], []
    counted = track(sentences, "translating", "sentences", share=0.9)
    for place, nbest in enumerate(decoder.translate(counted, _NBEST, labels=spans)):
        winners, by_trial = np.unique((nbest.features @ weights).argmax(0), return_inverse=True)
        chosen.append((by_trial + len(texts)).tolist())
        places += [place] * len(winners)
        texts += [nbest.texts[winner] for winner in winners]
        glue += nbest.features[winners, names.index("glue")].tolist()
    references = [list(read_prepared(path)) for path in folder.references]
    repeated = [[lines[place] for place in places] for lines in references]
    trials = {
        "bleu": score_output(texts, repeated, ["bleu"])["bleu"].statistics.astype(int).tolist(),
        "glue": glue,
        "chosen": chosen,
        "lm_queries": [
            _lm_queries(Decoder(tuned, each, threads=resources.threads), sentences, spans)
            for each in resampled[:_DECODED_TRIALS]
        ],
    }
    write_lines(output, [json.dumps(trials, separators=(",", ":"))])


def read_trials(path: Path) -> Trials | None:
    """None for a model without resampled weights, and for results that lack the file."""
    stored = json.loads(path.read_text("utf-8")) if path.exists() else {}
    if not stored:
        return None
    chosen = np.array(stored["chosen"])
    return Trials(
        bleu=np.array(stored["bleu"], dtype=np.float64)[chosen],
        glue=np.array(stored["glue"], dtype=np.float64)[chosen, np.newaxis],
        lm_queries=np.array(stored["lm_queries"], dtype=np.float64).T[..., np.newaxis],
    )


def _lm_queries(decoder: Decoder, sentences: Sequence[Words], spans: Sequence[Labels]) -> list[int]:
    spread = slice(None, None, -(-len(sentences) // _DECODED_SENTENCES))
    return [best.lm_queries for best in decoder.translate(sentences[spread], labels=spans[spread])]
