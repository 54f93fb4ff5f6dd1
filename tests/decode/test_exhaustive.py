"""Each search against the enumeration of all derivations, on random grammars."""

from random import Random

import pytest
from oracles import search as oracle
from oracles.reordering import decoded_orientations
from support.models import random_sentences, random_weights, score

TOLERANCE = 2e-4
"""Search adds in single precision."""

SPACES = {
    "lr": {},
    "lr-ab": {"right_boundary": "ab"},
    "lr-abc": {"right_boundary": "abc"},
    "lr-abc-as-glue": {"right_boundary": "abc", "boundary_as_glue": True},
    "lr-span-3": {"max_span": 3},
    "lr-abc-span-3": {"right_boundary": "abc", "max_span": 3},
    "lr-jump-1": {"max_jump": 1},
    "lr-abc-jump-2": {"right_boundary": "abc", "max_jump": 2},
    "lr-ab-no-trailing": {"right_boundary": "ab", "trailing_gaps": False},
    "lr-shift-reduce": {"orientations": "shift-reduce"},
    "lr-nguyen-vogel": {"orientations": "nguyen-vogel"},
    "lr-best": {"right_boundary": "abc", "orientations": "shift-reduce", "class_lm": True},
    "cky": {"decoder": "cky"},
    "cky-span-3": {"decoder": "cky", "max_span": 3},
    "phrase": {"decoder": "phrase", "distortion_limit": 3},
    "phrase-monotone": {"decoder": "phrase", "distortion_limit": 0, "class_lm": True},
    "phrase-msd": {"decoder": "phrase", "distortion_limit": 2, "orientations": "previous-phrase"},
    "phrase-shift-reduce": {"decoder": "phrase", "orientations": "shift-reduce"},
}
STRATEGIES = {
    "cube": {},
    "diverse": {"queue_diversity": 3},
    "beam": {"pruning": "beam"},
    "rule-future": {"future_cost": "rules", "lazy_cubes": 0.7},
    "wide-threshold": {"threshold": 1000},
}
SEARCHES = [
    pytest.param(space | strategy, id=f"{name}-{way}")
    for name, space in SPACES.items()
    for way, strategy in STRATEGIES.items()
    if space.get("decoder") != "cky" or way in ("cube", "diverse", "wide-threshold")
]
NARROW = [{"pop_limit": 1}, {"pop_limit": 5, "translations_per_source": 1}, {"threshold": 0.5}]
every_space = pytest.mark.parametrize("settings", SPACES.values(), ids=SPACES)


def cases(toys, settings):
    """A decoder with random weights, a sentence, and all that can be derived from it."""
    for number, toy in enumerate(toys):
        weights = random_weights(f"{number} {settings}", toy.decoder(**settings).feature_names)
        if number == 0:
            # These turn every bound on a score into its opposite.
            weights = {name: -weight for name, weight in weights.items()}
        decoder = toy.decoder(weights, **settings)
        for words in random_sentences(number, toy.rules, 6):
            yield decoder, words, toy.derive(words, decoder.search)


def best_scores(derived, weights):
    return {text: max(score(v, weights) for _, v in found) for text, found in derived.items()}


def has_features(row, values, names):
    return all(abs(x - values.get(name, 0)) < TOLERANCE for x, name in zip(row, names, strict=True))


def assert_entries_are_derivations(nbest, derived, decoder):
    assert len(set(nbest.texts)) == len(nbest.texts) > 0
    assert (nbest.scores[1:] <= nbest.scores[:-1] + TOLERANCE).all()
    assert abs(nbest.features @ list(decoder.weights.values()) - nbest.scores).max() < TOLERANCE
    for text, row in zip(nbest.texts[:60], nbest.features.tolist(), strict=False):
        assert any(has_features(row, values, decoder.feature_names) for _, values in derived[text])


def assert_is_a_derivation(found, derived, decoder):
    """Its steps, word alignment, orientations and features are all those of one derivation."""
    steps = [(s.span, s.source, s.target, s.gaps, s.kind, s.copied) for s in found.steps]
    ((derivation, values),) = [
        (derivation, values)
        for derivation, values in derived[" ".join(found.words)]
        if steps == list(map(described, derivation))
    ]
    assert (found.words, found.alignment) == oracle.translation(derivation)
    assert has_features(found.features.values(), values, decoder.feature_names)
    assert found.score == pytest.approx(score(values, decoder.weights), abs=TOLERANCE)
    method = decoder.search.orientations
    ways = [None] * len(steps)
    if method != "none":
        ways = decoded_orientations([step.positions for step in derivation], method)
    assert [step.orientation for step in found.steps] == ways


def described(step):
    rule, copied = step.rule, ("unknown", 1) in step.rule.features
    return step.span, rule.source, rule.target, tuple(sorted(step.gaps)), rule.kind, copied


@pytest.mark.parametrize("settings", SEARCHES)
def test_without_pruning_the_list_holds_every_translation(toys, settings):
    for decoder, words, derived in cases(toys, settings):
        expected = best_scores(derived, decoder.weights)
        (nbest,) = decoder.translate([words], nbest=len(expected) + 1)
        assert sorted(nbest.texts) == sorted(expected)
        assert abs(nbest.scores - [expected[text] for text in nbest.texts]).max() < TOLERANCE
        assert_entries_are_derivations(nbest, derived, decoder)

        (best,) = decoder.translate([words], derivations=True)
        assert best.scores == pytest.approx([max(expected.values())], abs=TOLERANCE)
        assert best.texts == [" ".join(best.derivation.words)]
        assert_is_a_derivation(best.derivation, derived, decoder)


@pytest.mark.parametrize("settings", SEARCHES)
def test_with_pruning_each_entry_is_still_a_derivation(toys, settings):
    for limits in NARROW:
        lost = 0
        for decoder, words, derived in cases(toys, settings | limits):
            (nbest,) = decoder.translate([words], nbest=len(derived))
            assert_entries_are_derivations(nbest, derived, decoder)
            lost += len(derived) - len(nbest.texts)
        assert lost > 0


@every_space
def test_forced_decoding_reaches_exactly_what_is_derived(toys, settings):
    random, outcomes = Random(1), []
    strict = settings | {"pop_limit": 1, "translations_per_source": 1}
    for decoder, words, derived in cases(toys, strict):
        references = [text.split() for text in random.choices(list(derived), k=6)]
        references += [random.sample(r, len(r)) for r in references] + [r[1:] for r in references]
        reaches = decoder.force([words] * len(references), [[r] for r in references])
        for reference, reach in zip(references, reaches, strict=True):
            text = " ".join(reference)
            assert reach.reachable == (text in derived) == (reach.obstacle is None)
            outcomes.append(reach.reachable)
            if reach.reachable:
                assert reach.derivation.words == tuple(reference)
                assert_is_a_derivation(reach.derivation, derived, decoder)
            # Forced decoding keeps no reordering state, and so can't choose by it.
            if reach.reachable and decoder.search.orientations == "none":
                best = max(score(values, decoder.weights) for _, values in derived[text])
                assert reach.derivation.score == pytest.approx(best, abs=TOLERANCE)
    assert min(outcomes.count(True), outcomes.count(False)) > 100
