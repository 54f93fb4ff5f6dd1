import gzip
from collections import Counter

import pytest
from oracles.extraction import is_tight, phrase_pairs
from support.corpora import MOSES, Workspace, moses_corpus, read_rules, read_shard, varied_corpus
from support.texts import needs_shared_data

from lrhiero.grammar.phrases import MAX_LOOSE_PAIRS


def spans(positions):
    return [tuple(positions[at : at + 4]) for at in range(0, len(positions), 4)]


def test_tight_and_loose_pairs_equal_the_oracles(tmp_path):
    corpus = varied_corpus(1, 200, longest=11)
    rows = read_shard(Workspace(tmp_path, corpus).phrases[0])
    for sentence, row in zip(corpus, rows, strict=True):
        expected = {"tight": [], "loose": []}
        for f, e in phrase_pairs(sentence):
            kind = "tight" if is_tight((f, e), sentence[2]) else "loose"
            if kind == "tight" or len(f) <= 7:
                expected[kind].append((f.start, f.stop, e.start, e.stop))
        assert {kind: sorted(spans(row[kind])) for kind in expected} == expected
    assert sum(len(spans(row["loose"])) for row in rows) > 1000


@pytest.mark.parametrize("sentence", [(["a"], ["A"], []), ([], ["A"], []), ([], [], [])])
def test_a_sentence_without_links_has_no_pairs(tmp_path, sentence):
    workspace = Workspace(tmp_path, [sentence, (["b"], ["B"], [(0, 0)])])
    assert read_shard(workspace.phrases[0]) == [
        {"tight": [], "loose": []},
        {"tight": [0, 1, 0, 1], "loose": []},
    ]


def test_a_mostly_unaligned_sentence_stops_at_the_limit(tmp_path):
    words = [f"w{at}" for at in range(200)]
    (row,) = read_shard(Workspace(tmp_path, [(words, words, [(100, 100)])]).phrases[0])
    assert row["tight"] == [100, 101, 100, 101]
    assert len(set(spans(row["loose"]))) == MAX_LOOSE_PAIRS


@needs_shared_data
def test_the_phrase_grammar_holds_moses_pairs(tmp_path):
    with gzip.open(MOSES / "first200.extract.gz", "rt", encoding="utf-8") as lines:
        expected = Counter(tuple(line.split(" ||| ")[:2]) for line in lines)
    rules = read_rules(Workspace(tmp_path, moses_corpus()).extract(kind="phrase"))
    assert expected.total() == 13_019
    assert {(rule["source"], rule["target"]): rule["count"] for rule in rules} == expected
