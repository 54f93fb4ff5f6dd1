"""What search finds and what it costs at several pop limits, on sentences of the dev set."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from lrhiero.config.base import Resources
from lrhiero.config.search import SearchSettings
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_prepared, read_sentences, write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.decode.results import NBestList
from lrhiero.evaluate.coverage import SCORE_TOLERANCE
from lrhiero.evaluate.metrics import score_output
from lrhiero.labels.spans import read_labels
from lrhiero.model.store import Model
from lrhiero.progress import track

_SENTENCES = 400
_POP_LIMITS = (3, 10, 30, 100)
_WIDE_DIVERSITY = 15


def measure_effort(
    model: Path,
    text: Path,
    coverage: Path,
    output: Path,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    """Write BLEU, LM queries and search errors for each pop limit up to the model's own.

    A search error is a model score below the best that any of these searches finds, or a wider
    one, or forced decoding.
    """
    tuned, folder = Model.load(model), PreparedSet(text)
    sentences = list(read_sentences(folder.source))
    spans = list(read_labels(labels)) if labels else [[] for _ in sentences]
    count = min(_SENTENCES, len(sentences))
    sample = [place * len(sentences) // count for place in range(count)]
    references = [
        [lines[at] for at in sample]
        for lines in (list(read_prepared(p)) for p in folder.references)
    ]

    def decode(search: SearchSettings, count_distinct: bool = False) -> list[NBestList]:
        decoder = Decoder(tuned, None, search, resources.threads, count_distinct)
        share = search.pop_limit / (sum(limits) + wider(own).pop_limit)
        counted = track(sample, f"pop limit {search.pop_limit}", "sentences", share=share)
        chosen = (sentences[at] for at in counted)
        return list(decoder.translate(chosen, labels=(spans[at] for at in sample)))

    # Minimum Bayes risk passes over the best score on purpose.
    own = tuned.search.model_copy(update={"mbr": 0})
    limits = [*(limit for limit in _POP_LIMITS if limit < own.pop_limit), own.pop_limit]
    found = {limit: decode(own.model_copy(update={"pop_limit": limit}), True) for limit in limits}
    forced = [_score_of_reference(json.loads(line)) for line in read_prepared(coverage)]
    searched = map(_scores, [*found.values(), decode(wider(own))])
    best = np.max([[forced[at] for at in sample], *searched], axis=0)
    tolerance = SCORE_TOLERANCE * np.maximum(1, abs(best) / 10)

    def describe(limit: int, lists: list[NBestList]) -> dict[str, Any]:
        texts = [each.texts[0] for each in lists]
        return {
            "pop_limit": limit,
            "bleu": score_output(texts, references, ["bleu"])["bleu"].value,
            "lm_queries": [each.lm_queries for each in lists],
            "distinct_lm_queries": [each.distinct_lm_queries for each in lists],
            "search_errors": (best - _scores(lists) > tolerance).astype(int).tolist(),
        }

    searches = [describe(*item) for item in found.items()]
    write_lines(output, [json.dumps({"searches": searches}, separators=(",", ":"))])


def wider(search: SearchSettings) -> SearchSettings:
    """The same derivations, searched harder. A narrow system still meets the usual search."""
    usual = SearchSettings.model_fields["pop_limit"].default
    changes: dict[str, Any] = {"pop_limit": max(usual, 2 * search.pop_limit)}
    changes |= {"lazy_cubes": 0.0, "threshold": None}
    if search.decoder != "cky":
        # Another estimate of the future makes other errors, which is what shows these.
        diversity = max(search.queue_diversity, _WIDE_DIVERSITY)
        changes |= {"pruning": "cube", "queue_diversity": diversity, "future_cost": "rules"}
    return search.model_copy(update=changes)


def _scores(lists: list[NBestList]) -> list[float]:
    return [float(each.scores[0]) for each in lists]


def _score_of_reference(row: dict[str, Any]) -> float:
    return row["derivation"]["score"] if "derivation" in row else -np.inf
