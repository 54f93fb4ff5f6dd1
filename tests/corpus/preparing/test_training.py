import json

import pytest
from support.texts import lines_of, prepare, toy_pairs, write, write_corpus

from lrhiero.config.corpus import EvaluationSet
from lrhiero.config.inputs import File
from lrhiero.corpus.preparing.evaluation import prepare_set
from lrhiero.corpus.preparing.kept import carry_along
from lrhiero.corpus.preparing.monolingual import prepare_monolingual
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.errors import InputError


def statistics(folder):
    return json.loads(folder.statistics.read_text())


def test_bad_pairs_are_dropped_with_their_links_and_trees_and_counted(tmp_path):
    first = [
        ("a b", "x y", "1-1 0-0"),
        ("", "x", ""),
        ("a", "x", ""),
        ("a " * 11, "x " * 11, "0-0"),
        ("a", "x " * 10, "0-0"),
        ("a b", "x y", "0-0"),
        ("c", "z", "0-0"),
    ]
    corpora = [write_corpus(tmp_path, first), write_corpus(tmp_path, [("d", "w")], "more")]
    cleaning = {"max_length": 10, "drop_duplicates": True}
    folder = prepare(tmp_path, corpora, tokenized=True, cleaning=cleaning)

    assert lines_of(folder.source) == ["a b", "c", "d"]
    assert lines_of(folder.alignment) == ["0-0 1-1", "0-0", ""]
    trees = [f"tree {number}" for number in range(1, 8)]
    assert list(carry_along(folder.kept, [trees, None])) == ["tree 1", "tree 7", None]
    with pytest.raises(InputError, match="no sentence 7"):
        list(carry_along(folder.kept, [trees[:6], None]))
    reasons = ("duplicate", "empty side", "length ratio", "no links", "too long")
    assert statistics(folder)["dropped"] == dict.fromkeys(reasons, 1)
    assert statistics(folder)["corpora"][0] == {"name": "train.source", "read": 7, "kept": 2}


def test_a_corpus_with_nothing_left_is_refused_and_leaves_no_output(tmp_path):
    with pytest.raises(InputError, match=r"no pair to train on \(empty side: 1\)"):
        prepare(tmp_path, write_corpus(tmp_path, [("a", " ")]))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["train.source", "train.target"]


def test_reserved_looking_tokens_survive(tmp_path):
    line = r'| ||| [ [X] [X,1] ((( <b> <s> </s> <unk> NULL nan null \ " &apos;s &#124;'
    folder = prepare(tmp_path, write_corpus(tmp_path, [(line, line)]), tokenized=True)
    assert lines_of(folder.source) == lines_of(folder.target) == [line]


def test_the_parts_of_a_compound_take_over_its_links(tmp_path):
    pairs = [
        ("haus tür haus wand wand", "x", "0-0"),
        ("die hauswand da", "the wall here", "1-1 2-2"),
    ]
    folder = prepare(tmp_path, write_corpus(tmp_path, pairs), tokenized=True, split_compounds=True)
    assert lines_of(folder.source)[1] == "die haus wand da"
    assert lines_of(folder.alignment)[1] == "1-1 2-1 3-2"


def test_larger_training_sizes_hold_the_smaller_and_share_their_dev_set(tmp_path):
    corpus = write_corpus(tmp_path, toy_pairs(200))
    small, large = (
        prepare(tmp_path / str(size), corpus, tokenized=True, training_size=size, dev_size=10)
        for size in (30, 90)
    )
    assert [statistics(folder)["pairs"] for folder in (small, large)] == [30, 90]
    assert set(lines_of(small.source)) < set(lines_of(large.source))
    assert small.held_out("dev").read_text() == large.held_out("dev").read_text()
    counts = statistics(small)
    assert counts["read"] == counts["pairs"] + counts["held_out"] + sum(counts["dropped"].values())


def test_sets_and_monolingual_text_are_prepared_like_the_training_text(tmp_path):
    training = prepare(tmp_path, write_corpus(tmp_path, [("Ein Haus.", "A house.")])).directory
    files = EvaluationSet(
        source=write(tmp_path / "de", "Ein  Haus.", "", "Ein Baum!"),
        references=[
            write(tmp_path / "en", "A house.", "", "A tree!"),
            write(tmp_path / "b", *"XYZ"),
        ],
    )
    prepare_set("test", files, training, tmp_path / "test")
    folder = PreparedSet(tmp_path / "test")

    assert lines_of(folder.source) == ["ein haus .", "", "ein baum !"]
    assert [lines_of(path)[2] for path in folder.references] == ["a tree !", "z"]
    assert [lines_of(path)[2] for path in folder.raw_references] == ["A tree!", "Z"]
    expected = {"in_training": 1, "unknown_words": 2, "blank_references": 1, "references": 2}
    assert expected.items() <= statistics(folder).items()

    prepare_monolingual([File(path=tmp_path / "en")], training, tmp_path / "more")
    assert lines_of(tmp_path / "more") == ["a house .", "a tree !"]
