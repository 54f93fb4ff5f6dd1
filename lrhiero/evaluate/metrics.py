"""BLEU, chrF and TER, by sacreBLEU.

A score keeps its statistics for each sentence, so an output is read once however often it is
resampled or compared.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from lrhiero.errors import InputError
from lrhiero.evaluate.edit_distance import compiled_edit_distance
from lrhiero.evaluate.scripts import tokenizer_for
from lrhiero.files import atomic_file

Metric = Literal["bleu", "chrf", "ter"]
METRICS: tuple[Metric, ...] = ("bleu", "chrf", "ter")

Statistics = NDArray[np.float64]
"""sacreBLEU's sufficient statistics along the last axis. They add up over sentences."""


@dataclass(frozen=True)
class Score:
    """One metric on one output."""

    metric: Metric
    value: float
    """From 0 to 100. For TER lower is better, and 100 can be exceeded."""
    signature: str
    statistics: Statistics
    """A row for each sentence."""

    def by_sentence(self) -> NDArray[np.float64]:
        """What sacreBLEU gives each sentence alone; BLEU uses the effective order."""
        if self.metric == "bleu":
            return _bleu(self.statistics, effective_order=True)
        return aggregate(self.metric, self.statistics)


def score_output(
    output: Sequence[str],
    references: Sequence[Sequence[str]],
    metrics: Sequence[Metric] = METRICS,
    *,
    tokenized: bool = True,
    language: str = "en",
) -> dict[Metric, Score]:
    """Score an output against one or more sets of references, each with a line a sentence.

    Tokenised text is scored as it is. Otherwise BLEU's tokeniser suits the references and
    their `language`, and TER is made case-sensitive like the others.
    """
    from sacrebleu.metrics import BLEU, CHRF, TER

    _check_lengths(output, references)
    tokenizer = "none" if tokenized else tokenizer_for(references[0], language)
    is_asian = tokenizer in ("zh", "char")
    scorers = {
        "bleu": BLEU(tokenize=tokenizer, force=True),
        "chrf": CHRF(),
        "ter": TER(case_sensitive=True, normalized=is_asian, asian_support=is_asian),
    }
    scores = {}
    for metric in metrics:
        scorer = scorers[metric]
        # sacreBLEU has no public way to the statistics; its own significance tests call these two.
        with compiled_edit_distance():
            statistics = scorer._extract_corpus_statistics(output, references)
        value = scorer._aggregate_and_compute(statistics).score
        signature = scorer.get_signature().format()
        scores[metric] = Score(metric, value, signature, np.array(statistics, dtype=np.float64))
    return scores


def _check_lengths(output: Sequence[str], references: Sequence[Sequence[str]]) -> None:
    """sacreBLEU would silently score only as many lines as the shortest has."""
    if not output or not references:
        raise InputError(f"cannot score: there are no {'references' if output else 'sentences'}")
    if any(len(lines) != len(output) for lines in references):
        counts = " and ".join(str(len(lines)) for lines in references)
        raise InputError(f"the output has {len(output)} lines, but the references have {counts}")


def write_scores(path: Path, scores: Mapping[Metric, Score]) -> None:
    stored = {
        metric: {"value": s.value, "signature": s.signature, "statistics": s.statistics.tolist()}
        for metric, s in scores.items()
    }
    with atomic_file(path) as partial:
        partial.write_text(json.dumps(stored, separators=(",", ":")) + "\n", "utf-8")


def read_scores(path: Path) -> dict[Metric, Score]:
    return {
        metric: Score(metric, stored["value"], stored["signature"], np.array(stored["statistics"]))
        for metric, stored in json.loads(path.read_text("utf-8")).items()
    }


def aggregate(metric: Metric, totals: Statistics) -> NDArray[np.float64]:
    """sacreBLEU's score of summed statistics, for any number of resampled corpora at once."""
    return _FORMULAS[metric](totals)


def _ratio(numerator: Statistics, denominator: Statistics) -> NDArray[np.float64]:
    """The quotient, or 0 where the denominator is."""
    return np.where(denominator > 0, numerator / np.where(denominator > 0, denominator, 1), 0)


def _bleu(totals: Statistics, effective_order: bool = False) -> NDArray[np.float64]:
    length, reference_length = totals[..., 0], totals[..., 1]
    matches, ngrams = totals[..., 2:6], totals[..., 6:10]
    # Orders without a match get half a match, then a quarter, and so on.
    smoothed = np.where(matches > 0, matches, 0.5 ** np.cumsum(matches == 0, axis=-1))
    log_precisions = np.log(np.where(ngrams > 0, _ratio(smoothed, ngrams), 1))
    orders = (ngrams > 0).sum(axis=-1)
    log_brevity = np.minimum(0, 1 - _ratio(reference_length, length))
    defined = matches.any(axis=-1) & (effective_order | (orders == 4))
    return 100 * defined * np.exp(log_brevity + _ratio(log_precisions.sum(axis=-1), orders))


def _chrf(totals: Statistics, beta: float = 2) -> NDArray[np.float64]:
    ngrams, reference_ngrams, matches = totals[..., 0::3], totals[..., 1::3], totals[..., 2::3]
    orders = ((ngrams > 0) & (reference_ngrams > 0)).sum(axis=-1)
    precision = _ratio(_ratio(matches, ngrams).sum(axis=-1), orders)
    recall = _ratio(_ratio(matches, reference_ngrams).sum(axis=-1), orders)
    return 100 * _ratio((1 + beta**2) * precision * recall, beta**2 * precision + recall)


def _ter(totals: Statistics) -> NDArray[np.float64]:
    edits, reference_length = totals[..., 0], totals[..., 1]
    return 100 * np.where(reference_length > 0, _ratio(edits, reference_length), edits > 0)


_FORMULAS: dict[Metric, Callable[[Statistics], NDArray[np.float64]]] = {
    "bleu": _bleu,
    "chrf": _chrf,
    "ter": _ter,
}
