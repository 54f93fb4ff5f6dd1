from collections import Counter

import numpy as np
import pytest

from lrhiero.decode.mbr import choose
from lrhiero.decode.results import NBestList
from lrhiero.native._tuning import expected_bleu_statistics


def nbest(texts, scores):
    return NBestList(texts, np.zeros((len(texts), 1)), np.array(scores, dtype=float))


def ngrams(text, n):
    words = text.split()
    return Counter(tuple(words[at : at + n]) for at in range(len(words) - n + 1))


def test_matches_are_clipped_by_expected_counts():
    random = np.random.default_rng(0)
    texts = [" ".join(random.choice(list("ab"), size=random.integers(9))) for _ in range(12)]
    probabilities = random.dirichlet(np.ones(len(texts)))
    for text, row in zip(texts, expected_bleu_statistics(texts, probabilities), strict=True):
        assert row[1] == pytest.approx(probabilities @ [len(other.split()) for other in texts])
        for n in range(1, 5):
            matches = sum(
                min(count, probabilities @ [ngrams(other, n)[ngram] for other in texts])
                for ngram, count in ngrams(text, n).items()
            )
            assert row[1 + n] == pytest.approx(matches)


TEXTS = ["p q r s t", "a b c d x", "a b c d e", "y b c d e"]


@pytest.mark.parametrize("scale", [0, 0.01, 100])
def test_the_consensus_beats_an_outlier_with_the_best_score(scale):
    scores = scale * np.array([0, -0.1, -0.2, -0.3, -5])
    assert choose(nbest([*TEXTS, "k l m n o"], scores)) == 2


def test_a_sharp_posterior_keeps_the_best_score():
    assert choose(nbest(TEXTS, [0, -1, -2, -3]), sharpness=50) == 0


@pytest.mark.parametrize("texts", [[""], ["a"], ["a", "b", "b c"]])
def test_lists_too_short_for_bleu_keep_their_first(texts):
    assert choose(nbest(texts, -np.arange(len(texts)))) == 0
