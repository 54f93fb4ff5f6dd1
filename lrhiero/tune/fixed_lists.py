"""Tuning on n-best lists that some other decoder made."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from lrhiero.config.tuning import TuningSettings
from lrhiero.corpus.checking.vocabulary import other_preparation
from lrhiero.corpus.reading.moses_words import without_entities
from lrhiero.decode.results import NBestList
from lrhiero.errors import InputError
from lrhiero.exchange.weights.feature_format import read_weights
from lrhiero.exchange.weights.names import named_as_in_lists
from lrhiero.exchange.weights.nbest_format import NBestEntry, read_nbest
from lrhiero.tune.optimize import Proposal, Weights, optimize
from lrhiero.tune.pool import Pool, References, entries_of
from lrhiero.tune.references import read_references

_log = logging.getLogger(__name__)

MAX_FEATURES = 500
"""Features are stored densely, and MERT searches along each."""

_RADIUS = 1.0
"""Wide enough to reach any direction, as there is no next decoding to protect."""

_BySentence = dict[int, list[NBestEntry]]


def tune_on_lists(
    lists: Sequence[Path],
    references: Sequence[Path],
    settings: TuningSettings,
    weights: Path | None = None,
    encoding: str | None = None,
    threads: int = 1,
) -> Proposal:
    """Merge the files and optimise once. A feature that an entry lacks is 0 there.

    Without `weights`, the search starts from those that explain the scores in the last file.
    """
    if not lists:
        raise InputError("name at least one file of n-best lists")
    # Either the lists or the references may be escaped for Moses.
    by_sentence = [
        tuple(map(without_entities, each)) for each in read_references(references, encoding)
    ]
    files = [_read(path, len(by_sentence), encoding) for path in lists]
    names = _feature_names(files)
    if missing := sorted(set(range(len(by_sentence))).difference(*files)):
        raise InputError(
            f"the references have {len(by_sentence)} lines, but the lists cover "
            f"{len(by_sentence) - len(missing)} sentences: none is numbered {missing[0]}",
            references[0],
        )
    start = (
        _given_weights(weights, names, encoding) if weights else _implied_weights(files[-1], names)
    )
    for path, file in zip(lists, files, strict=True):
        _warn_of_misfit(path, file, by_sentence)
    pool = Pool()
    for file in files:
        pool.add(entries_of(_as_lists(file, names), by_sentence))
    # Smoothing is scaled for the short steps of a loop, and here the highest BLEU is asked for.
    exact = settings.model_copy(update={"smoothing": False})
    found = optimize(pool.merged(), start, exact, _RADIUS, threads=threads)
    if found.bleu < found.bleu_before:
        return Proposal(start, found.bleu_before, found.bleu_before)
    return found


def _read(path: Path, sentences: int, encoding: str | None) -> _BySentence:
    entries = defaultdict(list)
    for line, entry in read_nbest(path, encoding):
        if entry.sentence >= sentences:
            cause = f"sentence {entry.sentence} has no reference"
            raise InputError(f"{cause}: there are {sentences}, numbered from 0", path, line)
        entries[entry.sentence].append(entry._replace(text=without_entities(entry.text)))
    if not entries:
        raise InputError("the file holds no n-best entries", path)
    return entries


def _warn_of_misfit(path: Path, file: _BySentence, references: References) -> None:
    wanted = Counter(word for each in references for text in each for word in text.split())
    given = Counter(word for first, *_ in file.values() for word in first.text.split())
    foreign = Counter({word: count for word, count in given.items() if word not in wanted})
    if misfit := other_preparation(wanted, given, "the reference text"):
        _log.warning("%s: %s; BLEU compares tokens as they are", path, misfit.cause)
    elif 2 * foreign.total() > given.total():
        examples = ", ".join(repr(word[:40]) for word, _ in foreign.most_common(3))
        _log.warning("%s: most words are in no reference, such as %s", path, examples)


def _feature_names(files: list[_BySentence]) -> list[str]:
    entries = (entry for file in files for listed in file.values() for entry in listed)
    names = list(dict.fromkeys(name for entry in entries for name in entry.features))
    if len(names) > MAX_FEATURES:
        raise InputError(f"the lists have {len(names)} features; the limit is {MAX_FEATURES}")
    return names


def _as_lists(file: _BySentence, names: list[str]) -> Iterator[tuple[int, NBestList]]:
    for sentence, entries in file.items():
        features = np.array(
            [[entry.features.get(name, 0.0) for name in names] for entry in entries]
        )
        scores = np.array([entry.score for entry in entries], dtype=np.float64)
        yield sentence, NBestList([entry.text for entry in entries], features, scores)


def _given_weights(path: Path, names: list[str], encoding: str | None) -> Weights:
    given = named_as_in_lists(read_weights(path, encoding), names)
    if given.keys().isdisjoint(names):
        raise InputError(f"no weight is for a feature of the lists: {', '.join(names)}", path)
    for name in given.keys() - names:
        if close := get_close_matches(name, set(names) - given.keys(), n=1):
            raise InputError(f"the lists have no feature {name}; did you mean {close[0]}?", path)
    return {name: given.get(name, 0.0) for name in names}


def _implied_weights(file: _BySentence, names: list[str]) -> Weights:
    """Least squares on differences within lists; equal weights if there are no scores."""
    lists = [nbest for _, nbest in _as_lists(file, names)]
    features = np.concatenate([nbest.features - nbest.features[0] for nbest in lists])
    scores = np.concatenate([nbest.scores for nbest in lists])
    if np.isfinite(scores).all():
        scores -= np.concatenate([np.full(len(nbest.scores), nbest.scores[0]) for nbest in lists])
        if scores.any():
            fitted = np.linalg.lstsq(features, scores)[0].round(6)
            return dict(zip(names, fitted.tolist(), strict=True))
    return dict.fromkeys(names, 1 / len(names))
