"""Word alignment by Gibbs sampling of a Bayesian HMM with fertilities.

The model is that of Östling and Tiedemann (2016). Sweeps start with the lexicon alone, then take
in the jumps, and then the fertilities. The lexicon is integrated out, and the others are
estimated between sweeps.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise, repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrhiero.align.schedule import Schedule, schedule_for
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.corpus.reading.links import Links
from lrhiero.native._sampling import FERTILITIES, MAX_JUMP, Sampler
from lrhiero.progress import track

_LEXICAL_PRIOR = 0.001
_EMPTY_WEIGHT = 0.2
_JUMP_PRIOR = 0.5
_FERTILITY_PRIOR = 1.0
_BEYOND_LAST_FERTILITY = 1e-6
_MIN_SWEEPS = 12
_TINY_CORPUS = 2000
"""In pairs."""
_FLATTER_PRIORS, _SWEEPS_FOR_A_PRIOR = (0.3, 0.1, 0.03, 0.01), 15

_Guess = tuple[NDArray[np.uint8], NDArray[np.float32]]
"""Each target token's link, and its probability."""


class _Side(NamedTuple):
    offsets: NDArray[np.int64]
    words: NDArray[np.uint32]


def align_sentences(
    sources: Iterable[Sequence[str]], targets: Iterable[Sequence[str]], settings: AlignmentSettings
) -> Iterator[Links]:
    """Link each target word to at most one source word."""
    source, target = (_as_numbers(side, settings.prefix_length) for side in (sources, targets))
    schedule = schedule_for(len(source.offsets) - 1, settings.effort, _MIN_SWEEPS)
    random = np.random.default_rng(settings.seed)
    share = 1 / settings.samplers
    chains = (_sample(source, target, schedule, random, share) for _ in range(settings.samplers))
    links = majority(chain.from_iterable(chains)).tolist()
    rows = (links[start:end] for start, end in pairwise(target.offsets.tolist()))
    return ([(i - 1, j) for j, i in enumerate(row) if i] for row in rows)


def majority(guesses: Iterator[_Guess]) -> NDArray[np.uint8]:
    """Boyer and Moore's vote, weighted by probability. It holds only a leader and its lead."""
    leader, lead = next(guesses)
    for links, probabilities in guesses:
        lead = lead + np.where(links == leader, probabilities, -probabilities)
        leader, lead = np.where(lead < 0, links, leader), np.abs(lead)
    return leader


def _as_numbers(sentences: Iterable[Sequence[str]], prefix_length: int | None) -> _Side:
    """Words count from 1, since 0 is the empty word."""
    numbers: dict[str, int] = {}
    offsets, words = [0], array("I")
    for sentence in sentences:
        keys = (word.lower()[:prefix_length] for word in sentence)
        words.extend([numbers.setdefault(key, len(numbers) + 1) for key in keys])
        offsets.append(len(words))
    return _Side(np.array(offsets, np.int64), np.array(words, np.uint32))


def _sample(
    source: _Side, target: _Side, schedule: Schedule, random: np.random.Generator, share: float
) -> Iterator[_Guess]:
    """The guesses of one chain's last sweeps, by when it has settled."""
    links = _diagonal(source, target)
    jumps = np.ones(2 * MAX_JUMP + 1, np.float32)
    gains = np.ones((source.words.max(initial=0) + 1, FERTILITIES), np.float32)

    def guess_of(sampler: Sampler) -> _Guess:
        draws = random.random(len(target.words), np.float32)
        return sampler.sweep(draws, jumps, gains, _EMPTY_WEIGHT)

    # In a few like sentences the diagonal pairs the same wrong words again and again, and under
    # a sparse prior they would never part.
    for prior in _FLATTER_PRIORS if len(source.offsets) - 1 <= _TINY_CORPUS else ():
        sampler = Sampler(source, target, links, prior)
        links = majority(map(guess_of, repeat(sampler, _SWEEPS_FOR_A_PRIOR)))
    sampler = Sampler(source, target, links, _LEXICAL_PRIOR)
    for sweep in track(range(sum(schedule)), "sampling", "sweeps", share=share):
        if sweep >= schedule.lexicon:
            jump_counts, fertility_counts = sampler.tally()
            jumps[:] = (jump_counts + _JUMP_PRIOR) / (jump_counts + _JUMP_PRIOR).sum()
        if sweep >= schedule.lexicon + schedule.jumps:
            smoothed = fertility_counts.reshape(gains.shape) + _FERTILITY_PRIOR
            gains[:, :-1] = smoothed[:, 1:] / smoothed[:, :-1]
            gains[:, -1] = _BEYOND_LAST_FERTILITY
        guess = guess_of(sampler)
        if sweep >= sum(schedule) - 2 * schedule.fertilities // 3:
            yield guess


def _diagonal(source: _Side, target: _Side) -> NDArray[np.uint8]:
    """First links, which save sweeps over random ones."""
    lengths = np.diff(target.offsets)
    positions = np.arange(len(target.words)) - np.repeat(target.offsets[:-1], lengths)
    steps = np.repeat(np.diff(source.offsets) / np.maximum(lengths, 1), lengths)
    return np.ceil((positions + 0.5) * steps).astype(np.uint8)
