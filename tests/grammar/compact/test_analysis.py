import json
from collections import defaultdict

import numpy as np
import pytest
from scipy.stats import entropy
from support.compact import Workspace
from support.corpora import parse_corpus, random_corpus, read_rules

from lrhiero.config.base import Resources
from lrhiero.config.compact import InductionSettings
from lrhiero.config.grammar import GrammarSettings
from lrhiero.grammar.compact.analysis import compare_grammars


@pytest.fixture(scope="module")
def grammars(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("odd [name]*"), random_corpus(9, sentences=150))
    induced = workspace.induce(
        GrammarSettings(kind="hiero", gaps=1), InductionSettings(method="vb")
    )
    return workspace.extract(kind="hiero", gaps=1), induced


def compare(first, second):
    output = first.with_name("comparison.json")
    compare_grammars(first, second, output, Resources())
    return json.loads(output.read_text())


@pytest.fixture(scope="module")
def comparison(grammars):
    return compare(*grammars)


def by_phrase(grammar):
    """The terminal rules of each source phrase, best first."""
    phrases = defaultdict(list)
    for rule in sorted(read_rules(grammar), key=lambda r: (-r["log_p_e_given_f"], r["target"])):
        if rule["gaps"] == 0:
            phrases[tuple(rule["source"].split())].append(rule)
    return dict(phrases)


@pytest.mark.parametrize(("kind", "gaps"), [("terminal", 0), ("hierarchical", 1)])
def test_overlap_equals_set_operations(grammars, comparison, kind, gaps):
    first, second = (
        {(r["source"], r["target"]) for r in read_rules(grammar) if r["gaps"] == gaps}
        for grammar in grammars
    )
    assert comparison["overlap"][kind] == {
        "only_first": len(first - second),
        "both": len(first & second),
        "only_second": len(second - first),
    }


@pytest.mark.parametrize("words", [2, 3])
def test_entropies_are_compared_within_bins_of_frequency(grammars, comparison, words):
    first, second = map(by_phrase, grammars)
    bins = comparison["entropy_by_frequency"][str(words)]
    assert len(bins) == 13 and bins[-1]["high"] is None and any(b["phrases"] for b in bins)
    for found in bins:
        differences = [
            np.diff(
                [entropy(np.exp([r["log_p_e_given_f"] for r in g[f]])) for g in (first, second)]
            )
            for f in first.keys() & second.keys()
            if len(f) == words
            if found["low"] <= sum(r["occurrences"] for r in first[f]) < (found["high"] or np.inf)
        ]
        assert found["phrases"] == len(differences)
        assert found["first_lower"] == sum(d > 1e-6 for d in differences)
        assert found["second_lower"] == sum(d < -1e-6 for d in differences)


def test_agreement_is_over_the_most_frequent_phrases_of_each_length(grammars, monkeypatch):
    monkeypatch.setattr("lrhiero.grammar.compact.analysis.FREQUENT_PHRASES", 10)
    first, second = map(by_phrase, grammars)
    ranked = sorted(first, key=lambda f: (-sum(r["occurrences"] for r in first[f]), f))
    frequent = [f for words in (1, 2, 3) for f in [f for f in ranked if len(f) == words][:10]]
    same = [f for f in frequent if f in second and first[f][0]["target"] == second[f][0]["target"]]
    surer = [f for f in same if second[f][0]["log_p_e_given_f"] > first[f][0]["log_p_e_given_f"]]
    assert compare(*grammars)["agreement"] == {
        "phrases": 24,
        "same_best": len(same),
        "second_surer": len(surer),
    }


def test_a_grammar_without_short_phrases_shares_none(tmp_path):
    first = Workspace(tmp_path, parse_corpus("a | A | 0-0")).extract(kind="hiero")
    long = Workspace(tmp_path / "long", parse_corpus("a b c d | A | 0-0 1-0 2-0 3-0"))
    second = long.extract(kind="hiero")
    for found, phrases in ((compare(first, second), 1), (compare(second, first), 0)):
        assert found["overlap"]["terminal"] == {"only_first": 1, "both": 0, "only_second": 1}
        assert found["agreement"] == {"phrases": phrases, "same_best": 0, "second_surer": 0}
