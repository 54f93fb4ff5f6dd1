"""Minimum Bayes risk selection against its definition, on the n-best lists of random grammars."""

from collections import Counter

import numpy as np
import pytest
from support.models import Toy, parse_rules, random_sentences, random_weights

from lrhiero.native._tuning import bleu


def ngrams(text, n):
    words = text.split()
    return Counter(tuple(words[at : at + n]) for at in range(len(words) - n + 1))


def expected_bleu(texts, scores):
    odds = np.exp((scores - scores.max()) / (scores.std() or 1))
    posterior = odds / odds.sum()
    length = posterior @ [len(text.split()) for text in texts]
    expected = Counter()
    for text, probability in zip(texts, posterior, strict=True):
        for n in range(1, 5):
            expected.update({ngram: probability * c for ngram, c in ngrams(text, n).items()})
    for text in texts:
        counts = [ngrams(text, n) for n in range(1, 5)]
        matches = [sum(min(c, expected[ngram]) for ngram, c in each.items()) for each in counts]
        yield bleu(np.array([len(text.split()), length, *matches, *(c.total() for c in counts)]))


@pytest.mark.parametrize("decoder", ["lr", "cky", "phrase"])
def test_the_choice_has_the_best_bleu_against_the_expected_counts(toys, decoder):
    places = []
    for number, toy in enumerate(toys):
        weights = random_weights(number, toy.decoder().feature_names)
        by_risk = toy.decoder(weights, decoder=decoder, mbr=12)
        for words in random_sentences(number, toy.rules, 8, longest=7):
            (listed,), (chosen,) = by_risk.translate([words], 12), by_risk.translate([words])
            worth = list(expected_bleu(listed.texts, listed.scores))
            places.append(listed.texts.index(chosen.texts[0]))
            assert worth[places[-1]] == pytest.approx(max(worth), abs=1e-4)
            assert (chosen.features[0] == listed.features[places[-1]]).all()
    assert max(places) > 0


@pytest.mark.parametrize("scale", [0.01, 100])
@pytest.mark.parametrize(
    ("targets", "expected"),
    [
        (["P Q R S T", "U V W X Y", "U V W X Z", "N V W X Z", "K L M N O"], "U V W X Z"),
        (["P", "Q", "Q R"], "P"),  # Too short for BLEU.
    ],
)
def test_the_consensus_beats_an_outlier_at_any_scale(tmp_path, lms, scale, targets, expected):
    rules = parse_rules(*(f"a | {target}" for target in targets))
    scores = [0, -0.1, -0.2, -0.3, -5]
    rules = [r._replace(features=(("log_p", s),)) for r, s in zip(rules, scores, strict=False)]
    toy = Toy(tmp_path, rules, lms)
    weights = dict.fromkeys(toy.decoder().feature_names, 0) | {"log_p": scale}
    assert next(toy.decoder(weights, mbr=10).translate([["a"]])).texts == [expected]
