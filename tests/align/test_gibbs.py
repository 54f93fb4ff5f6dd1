from collections import Counter
from itertools import chain, pairwise, product

import numpy as np
import pytest
from oracles.sampling import sweep

from lrhiero.align.gibbs import align_sentences, majority
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.native._sampling import FERTILITIES, MAX_JUMP, Sampler


def ragged(rows):
    return np.cumsum([0, *map(len, rows)]), np.array([*chain(*rows)], np.uint32)


def sampler_of(sources, targets, links):
    return Sampler(ragged(sources), ragged(targets), np.array([*chain(*links)], np.uint8), 0.3)


@pytest.mark.parametrize("seed", range(3))
def test_sweeps_and_tallies_equal_the_oracles(seed):
    random = np.random.default_rng(seed)
    # Few target words for many source words, so that their tables have to grow.
    sources = [random.integers(1, 40, length).tolist() for length in (1, 0, 9, 12, 5, 7)]
    targets = [random.integers(1, 3, length).tolist() for length in (12, 2, 11, 14, 0, 9)]
    links = [
        random.integers(len(source) + 1, size=len(target)).tolist()
        for source, target in zip(sources, targets, strict=True)
    ]
    sampler = sampler_of(sources, targets, links)
    jumps = random.random(2 * MAX_JUMP + 1, np.float32)
    gains = 3 * random.random((max(chain(*sources)) + 1, FERTILITIES), np.float32)

    def jump(length):
        return float(jumps[MAX_JUMP + length])

    def gain(word, fertility):
        return float(gains[word, min(fertility, FERTILITIES - 1)])

    for _ in range(3):
        draws = random.random(sum(map(len, targets)), np.float32)
        expected = list(sweep(sources, targets, links, draws, jump, gain, 0.3, 0.2))
        likeliest, probabilities = sampler.sweep(draws, jumps, gains, 0.2)
        assert likeliest.tolist() == [link for link, _ in expected]
        assert probabilities == pytest.approx([p for _, p in expected], rel=1e-4)

    jump_counts, fertility_counts = Counter(), Counter()
    for source, row in zip(sources, links, strict=True):
        path = [0, *filter(None, row), len(source) + 1]
        jump_counts.update(MAX_JUMP + end - start for start, end in pairwise(path))
        for i, word in enumerate(source, 1):
            fertility_counts[word * FERTILITIES + min(row.count(i), FERTILITIES - 1)] += 1
    tallies = [Counter(dict(enumerate(counts.tolist()))) for counts in sampler.tally()]
    assert tallies == [jump_counts, fertility_counts]


@pytest.mark.parametrize(
    ("sources", "targets", "links"),
    [([[1]], [[1]], [[2]]), ([[1]], [[1], [1]], [[1], [1]]), ([[1] * 255], [[1]], [[1]])],
)
def test_arrays_that_do_not_fit_are_refused(sources, targets, links):
    with pytest.raises(ValueError):
        sampler_of(sources, targets, links)


def test_the_vote_goes_by_weight():
    guesses = [([1, 1], [0.3, 0.9]), ([2, 2], [0.9, 0.3]), ([1, 2], [0.3, 0.3])]
    assert majority(iter(np.array(guesses))).tolist() == [2, 1]


def test_the_seed_alone_decides_the_links():
    random = np.random.default_rng(0)
    sources, targets = random.integers(50, size=(2, 40, 6)).astype(str).tolist()

    def links(**settings):
        return list(align_sentences(sources, targets, AlignmentSettings(effort=0.02, **settings)))

    assert links(seed=1) == links(seed=1) != links(seed=2)
    assert links(samplers=3) != links(samplers=1)


@pytest.mark.parametrize("seed", range(3))
def test_a_tiny_corpus_is_not_held_to_the_diagonal(seed):
    """Each sentence has its verb in second place on one side, and last on the other."""
    triples = list(product("ABCDE", "FGH", "IJKL"))
    sources = [[who, what, verb, "."] for who, verb, what in triples]
    targets = [["the", who, verb, "the", what, "."] for who, verb, what in triples]
    aligned = align_sentences(targets, sources, AlignmentSettings(seed=seed))
    right = sum(link in links for links in aligned for link in ((1, 0), (2, 2), (4, 1)))
    assert right >= 0.85 * 3 * len(triples)
