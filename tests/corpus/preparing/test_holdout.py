import random
from functools import cache

import pytest
from support.texts import lines_of, prepare, toy_pairs, write_corpus

from lrhiero.corpus.preparing.evaluation import prepare_set
from lrhiero.corpus.preparing.kept import carry_along
from lrhiero.corpus.preparing.near_duplicates import NearDuplicates
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.errors import InputError


@cache
def edits(one, other):
    if not one or not other:
        return len(one) + len(other)
    keep = edits(one[1:], other[1:]) + (one[0] != other[0])
    return min(keep, edits(one[1:], other) + 1, edits(one, other[1:]) + 1)


def split(directory, pairs, size=20):
    corpus = write_corpus(directory, pairs)
    training = prepare(directory, corpus, tokenized=True, dev_size=size, test_size=size)
    for name in ("dev", "test"):
        prepare_set(name, None, training.directory, directory / name)
    return training, PreparedSet(directory / "dev"), PreparedSet(directory / "test")


def test_the_index_finds_exactly_what_a_comparison_with_each_sentence_finds():
    generator = random.Random(1)
    sentences = [
        tuple(generator.choices(["a", "bb", "ccc"], k=generator.randint(1, 9))) for _ in range(200)
    ]
    index = NearDuplicates(0.25)
    for sentence in sentences[:15]:
        index.add(sentence)
    expected = [any(edits(a, b) <= len(b) // 4 for b in sentences[:15]) for a in sentences]
    assert [sentence in index for sentence in sentences] == expected
    assert 30 < sum(expected) < 170


def test_no_duplicate_or_near_duplicate_of_a_held_out_sentence_is_left(tmp_path):
    families = toy_pairs(150)
    pairs = [
        variant
        for source, target in families
        for variant in (
            (source, target),
            (f"{source.upper()} !", target),
            (source, f"{target} too"),
        )
    ]
    folders = split(tmp_path, pairs)
    family_of_pair = [index // 3 for index in range(len(pairs))]
    train, dev, test = (set(carry_along(folder.kept, [family_of_pair])) for folder in folders)
    assert (len(dev), len(test)) == (20, 20)
    assert not (train & dev or train & test or dev & test)
    assert len(train) > 100


def test_the_split_does_not_depend_on_the_order_of_lines(tmp_path):
    pairs = toy_pairs(300)
    one, other = split(tmp_path / "a", pairs), split(tmp_path / "b", pairs[::-1])
    assert [lines_of(folder.source) for folder in one] == [lines_of(f.source)[::-1] for f in other]


def test_sentences_of_one_pattern_are_still_split(tmp_path, caplog):
    folders = split(tmp_path, [(f"das ist satz {n}", f"this is sentence {n}") for n in range(50)])
    assert [len(lines_of(folder.source)) for folder in folders] == [40, 5, 5]
    assert "only exact duplicates" in caplog.text


def test_too_few_sentences_are_refused(tmp_path):
    with pytest.raises(InputError, match="too few distinct sentences to split off dev and test"):
        split(tmp_path, toy_pairs(2) * 5)
