import math
import random
import re

import numpy as np
import pytest
from oracles import pruning as oracle
from pydantic import ValidationError
from scipy.stats import fisher_exact, hypergeom
from support.compact import Workspace
from support.corpora import parse_corpus, random_corpus, read_rules

from lrhiero.config.compact import PruningSettings
from lrhiero.errors import InputError
from lrhiero.grammar.compact.occurrence import applies_to
from lrhiero.grammar.compact.pruning import prune_grammar, rule_merits
from lrhiero.native import _compact
from lrhiero.native.columns import from_texts


def merits_of(workspace, grammar, method, **settings):
    return rule_merits(grammar, *workspace.texts[:2], PruningSettings(method=method, **settings))


def survivors(workspace, grammar, method, **settings):
    (cutoff,) = PruningSettings(method=method, **settings).cutoffs
    output = workspace.directory / "pruned.parquet"
    prune_grammar(grammar, merits_of(workspace, grammar, method, **settings), cutoff, output)
    return read_rules(output)


def sides(rules):
    return {f"{rule['source']} > {rule['target']}" for rule in rules}


@pytest.mark.parametrize(
    ("sentences", "source", "target", "both"),
    [(1, 1, 1, 1), (10, 10, 10, 10), (10, 7, 8, 5), (29_000, 1, 1, 1), (29_000, 9000, 8000, 2000),
     (29_000, 9000, 8000, 2550), (29_000, 40, 3000, 30), (1000, 20, 20, 0),
     (29_000, 9000, 8000, 1)],
)  # fmt: skip
def test_p_values_equal_scipys(sentences, source, target, both):
    table = [[both, source - both], [target - both, sentences - source - target + both]]
    log_p = _compact.FisherTest(sentences).log_p_value(source, target, both)
    assert math.exp(log_p) == pytest.approx(fisher_exact(table, "greater").pvalue, rel=1e-8, abs=0)


def test_a_p_value_too_small_for_a_double_keeps_its_logarithm():
    expected = hypergeom.logsf(4899, 29_000, 5000, 5200)
    assert expected < -1000
    assert _compact.FisherTest(29_000).log_p_value(5000, 5200, 4900) == pytest.approx(expected)


@pytest.mark.parametrize("kind", ["hiero", "gnf"])
def test_significance_counts_the_sentences_that_each_side_matches(tmp_path, kind):
    corpus = random_corpus(5, sentences=80, longest=8)
    workspace = Workspace(tmp_path, corpus)
    grammar = workspace.extract(kind=kind)
    sources, targets, _ = zip(*corpus, strict=True)
    tables = []
    for rule in read_rules(grammar)[::7]:
        source = oracle.sentences_with(rule["source"], sources)
        target = oracle.sentences_with(rule["target"], targets)
        tables.append((len(source & target), len(source), len(target)))
    both, source, target = np.transpose(tables)
    expected = -np.log(hypergeom.sf(both - 1, len(corpus), source, target) * len(corpus))
    assert merits_of(workspace, grammar, "fisher")[::7] == pytest.approx(expected, abs=1e-4)


def test_the_sign_of_the_fisher_cutoff_decides_on_rules_seen_once(tmp_path):
    corpus = parse_corpus(*["a | A | 0-0"] * 3, "b | B | 0-0", *["c | C | 0-0"] * 2, "c | A | 0-0")
    workspace = Workspace(tmp_path, corpus)
    grammar = workspace.extract(kind="hiero")
    assert sides(survivors(workspace, grammar, "fisher")) == {"a > A"}
    assert sides(survivors(workspace, grammar, "fisher", cutoffs=[-0.001])) == {
        "a > A",
        "b > B",
        "c > C",
    }


def test_training_sides_of_unequal_length_are_refused(tmp_path):
    workspace = Workspace(tmp_path, random_corpus(5))
    grammar = workspace.extract(kind="hiero")
    workspace.texts[1].write_text("A\n")
    with pytest.raises(InputError, match="has 1 lines"):
        merits_of(workspace, grammar, "fisher")


@pytest.mark.parametrize("settings", [{"kind": "hiero"}, {"kind": "hiero", "gaps": 1}, {}])
def test_relative_entropy_equals_a_search_over_all_compositions(tmp_path, settings):
    workspace = Workspace(tmp_path, random_corpus(6, longest=6))
    grammar = workspace.extract(**settings)
    rules = read_rules(grammar)
    log_p = {(rule["source"], rule["target"]): rule["log_p_e_given_f"] for rule in rules}
    expected = [oracle.relative_entropy(rule, log_p) for rule in rules]
    merits = merits_of(workspace, grammar, "entropy", cutoffs=[-1000])
    assert merits == pytest.approx(expected, abs=1e-4)
    for cutoff in (-0.1, 0, 0.1, 1):
        hasty = merits_of(workspace, grammar, "entropy", cutoffs=[cutoff, 5])
        assert np.array_equal(hasty >= cutoff, merits >= cutoff)
        assert np.array_equal(hasty[hasty >= cutoff], merits[merits >= cutoff])


def test_relative_entropy_keeps_an_idiom_and_drops_a_literal_phrase(tmp_path):
    lines = ["a b | A B | 0-0 1-1", "c d | Y Z | 0-0 1-1", *["c | C | 0-0", "d | D | 0-0"] * 5]
    workspace = Workspace(tmp_path, parse_corpus(*lines))
    kept = sides(survivors(workspace, workspace.extract(kind="hiero"), "entropy"))
    assert {"c d > Y Z", "a > A", "b > B"} <= kept and "a b > A B" not in kept


@pytest.mark.parametrize("kind", ["hiero", "gnf"])
def test_patterns_remove_just_the_excluded_shapes(tmp_path, kind):
    def pattern(side):
        return re.sub("w+", "w", "".join(f"X{s[3]}" if "[" in s else "w" for s in side.split()))

    def is_excluded(source, target):
        monotone = source == target and source in ("X1w", "wX1", "X1wX2w", "wX1wX2")
        return monotone or source in ("X1wX2", "wX1wX2w")

    workspace = Workspace(tmp_path, random_corpus(7))
    grammar = workspace.extract(kind=kind)
    rules = read_rules(grammar)
    expected = [r for r in rules if not is_excluded(pattern(r["source"]), pattern(r["target"]))]
    assert survivors(workspace, grammar, "pattern") == expected != rules


def test_words_in_brackets_are_not_gaps(tmp_path):
    workspace = Workspace(tmp_path, parse_corpus("[X,1] [] | [X,9] [] | 0-0 1-1", "a | A | 0-0"))
    grammar = workspace.extract(kind="hiero")
    terminal = survivors(workspace, grammar, "pattern", excluded_patterns=["*X1* -> *"])
    assert terminal == [rule for rule in read_rules(grammar) if rule["gaps"] == 0]
    assert merits_of(workspace, grammar, "fisher") == pytest.approx(0, abs=1e-6)
    assert np.isfinite(merits_of(workspace, grammar, "entropy")).all()


def test_three_thirds_reach_a_count_of_one_and_features_stay(tmp_path):
    workspace = Workspace(
        tmp_path, parse_corpus(*["a b | A B | 0-0 1-1"] * 3, "a c | A C | 0-0 1-1")
    )
    grammar = workspace.extract(kind="hiero")
    kept = survivors(workspace, grammar, "count")
    assert sides(read_rules(grammar)) - sides(kept) == {"a c > A C", "[X,1] c > [X,1] C"}
    assert all(rule in read_rules(grammar) for rule in kept)
    with pytest.raises(InputError, match="no rule reaches the cut-off 99"):
        survivors(workspace, grammar, "count", cutoffs=[99])


def test_a_rule_applies_to_a_text_if_its_source_side_matches(tmp_path):
    grammar = Workspace(tmp_path, random_corpus(8)).extract(kind="hiero")
    sentences = [list("abcabd"), [], list("dd")]
    text = tmp_path / "text"
    text.write_text("".join(" ".join(words) + "\n" for words in sentences))
    expected = [bool(oracle.sentences_with(r["source"], sentences)) for r in read_rules(grammar)]
    assert applies_to(grammar, text).tolist() == expected
    assert 0 < sum(expected) < len(expected)


def test_the_index_finds_rare_frequent_and_long_runs_in_sentences_of_any_length():
    rng = random.Random(12)
    words, weights = ["a", "b", "c", "d", "[X,1]"], [30, 10, 1, 0.2, 12]
    sentences = [
        rng.choices(words[:4], weights[:4], k=rng.choice([0, 3, 9, 9, 80])) for _ in range(60)
    ]
    sides = [rng.choices(words, weights, k=rng.randint(1, 9)) for _ in range(400)]
    sides = [" ".join(side) for side in sides if side.count("[X,1]") < min(len(side), 3)]
    index = _compact.SentenceIndex(from_texts(map(" ".join, sentences)))
    expected = [len(oracle.sentences_with(side, sentences)) for side in sides]
    assert index.count_sentences(from_texts(sides * 2)).tolist() == expected * 2


@pytest.mark.parametrize(
    "settings",
    [{"cutoffs": []}, {"cutoffs": [math.nan]}, {"excluded_patterns": ["wX1"]},
     {"excluded_patterns": ["wwX1 -> *"]}],
)  # fmt: skip
def test_senseless_settings_are_refused(settings):
    with pytest.raises(ValidationError):
        PruningSettings(method="pattern", **settings)
