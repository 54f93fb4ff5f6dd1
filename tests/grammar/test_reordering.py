import json
from collections import Counter, defaultdict

import numpy as np
import pyarrow.parquet as pq
import pytest
from oracles.reordering import orientation_counts, smoothed
from support.corpora import (
    Workspace,
    parse_corpus,
    read_rules,
    read_shard,
    rows_by_sides,
    varied_corpus,
)

from lrhiero.config.grammar import ORIENTATIONS, GrammarSettings, ReorderingSettings
from lrhiero.errors import LrhieroError

COLUMNS = {name: (name.split("_")[0], name.split("_")[1][0].upper()) for name in ORIENTATIONS}


def counted(workspace):
    """The counts that the last model was estimated from."""
    counts = defaultdict(Counter)
    for row in read_shard(workspace.phrases[0].with_suffix(".counts")):
        pair = tuple(row["source"].split()), tuple(row["target"].split())
        counts[pair] += {key: row[name] for name, key in COLUMNS.items()}
    return counts


@pytest.mark.parametrize(
    ("grammar", "neighbours", "alpha"),
    [
        ({"kind": "gnf", "gaps": 3}, "phrases", 10),
        ({"kind": "gnf-brute-force"}, "words", 2),
        ({"kind": "phrase"}, "phrases", 0.5),
        ({"kind": "phrase"}, "words", 10),
    ],
    ids=str,
)
def test_counts_and_probabilities_equal_the_oracles(tmp_path, grammar, neighbours, alpha):
    # More than one batch, so that a pair has several rows.
    corpus = varied_corpus(alpha, 40) + varied_corpus(neighbours, 240, longest=3)
    workspace = Workspace(tmp_path, corpus)
    model = workspace.reorder(
        settings=ReorderingSettings(neighbours=neighbours, alpha=alpha), **grammar
    )
    counts = orientation_counts(corpus, GrammarSettings(**grammar), neighbours)
    assert counted(workspace) == counts
    assert {key for seen in counts.values() for key in seen} == set(COLUMNS.values())

    expected = smoothed(counts, alpha)
    found = {pair: [row[n] for n in ORIENTATIONS] for pair, row in rows_by_sides(model).items()}
    found[None] = json.loads(pq.read_schema(model).metadata[b"prior"])
    assert found.keys() == expected.keys()
    assert abs(np.array([found[pair] for pair in expected]) - list(expected.values())).max() < 1e-6


@pytest.mark.parametrize(("neighbours", "expected"), [("phrases", "M"), ("words", "D")])
def test_a_neighbour_may_be_a_phrase_of_any_length(tmp_path, neighbours, expected):
    workspace = Workspace(tmp_path, parse_corpus("a b c | B A C | 0-1 1-0 2-2"))
    workspace.reorder(settings=ReorderingSettings(neighbours=neighbours), kind="phrase")
    counts = counted(workspace)
    assert counts[("c",), ("C",)] == {("previous", expected): 1, ("next", "M"): 1}
    assert counts[("b",), ("B",)] == {("previous", "D"): 1, ("next", "S"): 1}


def test_smoothing_of_a_single_pair_by_hand(tmp_path):
    workspace = Workspace(tmp_path, parse_corpus("a | A | 0-0"))
    (row,) = read_rules(workspace.reorder(settings=ReorderingSettings(alpha=1)))
    # p(M) = (1 + 1/3) / 2, p(M|f) = p(M|e) = (1 + 2/3) / 2, and p(M|f,e) = (1 + 2 * 5/6) / 3.
    assert [row[name] for name in ORIENTATIONS] == pytest.approx([8 / 9, 1 / 18, 1 / 18] * 2)


def test_hiero_rules_have_no_orientations(tmp_path):
    with pytest.raises(LrhieroError, match="needs a GNF or phrase grammar"):
        Workspace(tmp_path, parse_corpus("a | A | 0-0")).reorder(kind="hiero")
