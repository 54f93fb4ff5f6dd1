import pytest
from support.texts import lines_of, prepare, toy_pairs, write_corpus
from threadpoolctl import threadpool_limits

from lrhiero.align.corpus import align_corpus
from lrhiero.align.direction import align_direction
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.config.base import Resources
from lrhiero.config.corpus import MAX_TRAINING_LENGTH
from lrhiero.corpus.reading.links import parse_links
from lrhiero.errors import InputError

METHODS = ["gibbs", "eflomal", "hmm", "fast_align"]


def align(training, **settings):
    output = training.directory / "links"
    align_corpus(training.directory, output, AlignmentSettings(**settings), Resources())
    return lines_of(output)


@pytest.mark.parametrize("method", METHODS)
def test_a_known_lexicon_is_found_whatever_the_words_and_the_threads(tmp_path, method):
    pairs = toy_pairs(150)
    reserved = {"s1": "NULL", "s2": "UNKNOWN_WORD", "t1": "<UNUSED_WORD>", "t3": "|||"}
    renamed = [[" ".join(reserved.get(w, w) for w in side.split()) for side in p] for p in pairs]
    training = prepare(tmp_path, write_corpus(tmp_path, renamed), tokenized=True)
    lines = align(training, method=method)

    found = {(n, *link) for n, line in enumerate(lines) for link in parse_links(line)}
    true = {
        (n, i, target.split().index(word.replace("s", "t")))
        for n, (source, target) in enumerate(pairs)
        for i, word in enumerate(source.split())
    }
    assert len(found & true) > 0.9 * len(found | true)
    with threadpool_limits(4, "openmp"):
        assert align(training, method=method) == lines


@pytest.mark.parametrize("method", ["hmm", "fast_align"])
def test_the_longest_sentences_that_cleaning_allows_are_aligned(tmp_path, method):
    pairs = [("a " * MAX_TRAINING_LENGTH, "x y"), ("a", "x")]
    cleaning = {"max_length": MAX_TRAINING_LENGTH, "max_ratio": 100}
    training = prepare(tmp_path, write_corpus(tmp_path, pairs), tokenized=True, cleaning=cleaning)
    assert all(align(training, method=method))


def test_the_sampler_finds_the_end_of_the_longest_sentence(tmp_path):
    pairs = [("s1 " * (MAX_TRAINING_LENGTH - 1) + "s2", "t1 " * 150 + "t2"), *toy_pairs(50)]
    cleaning = {"max_length": MAX_TRAINING_LENGTH}
    training = prepare(tmp_path, write_corpus(tmp_path, pairs), tokenized=True, cleaning=cleaning)
    assert (MAX_TRAINING_LENGTH - 1, 150) in parse_links(align(training, effort=0.05)[0])


def test_given_links_are_kept_beside_those_that_are_found(tmp_path):
    given = write_corpus(tmp_path, [("s1 s2", "t1 t2", "0-1")], "given")
    training = prepare(tmp_path, [given, write_corpus(tmp_path, toy_pairs(30))], tokenized=True)
    first, *others = align(training, method="fast_align")
    assert first == "0-1"
    assert len(others) == 30 and all(others)


def test_shards_together_give_the_result_of_one_job(tmp_path):
    training = prepare(tmp_path, write_corpus(tmp_path, toy_pairs(100)), tokenized=True)
    settings = AlignmentSettings(method="fast_align", part_words=450)

    def in_shards(shards):
        for shard in range(shards):
            output = tmp_path / "shard"
            align_direction(training.directory, output, settings, Resources(), True, shard, shards)
            yield from lines_of(output)

    whole = list(in_shards(1))
    assert len(whole) == 100
    assert list(in_shards(2)) == list(in_shards(5)) == whole


def test_a_part_that_exceeds_the_memory_is_refused_before_training(tmp_path):
    training = prepare(tmp_path, write_corpus(tmp_path, toy_pairs(5)), tokenized=True)
    for side in (training.source, training.target):
        side.write_text(("w " * 99 + "w\n") * 50_000)
    with pytest.raises(InputError, match=r"raise `memory_mb`, or set .*part_words"):
        align_corpus(
            training.directory, tmp_path / "a", AlignmentSettings(), Resources(memory_mb=200)
        )
