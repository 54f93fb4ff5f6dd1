"""Whole runs on a toy corpus. The test with Moses needs its folder in the variable MOSES."""

import csv
import os
from xml.etree import ElementTree

import pytest
from support.texts import lines_of, toy_pairs, write

from benchmarks.cli import app
from lrhiero.errors import InputError


def write_toy_corpus(folder, held_out):
    for seed, (part, count) in enumerate([("test", held_out), ("dev", held_out), ("train", 300)]):
        sources, targets = zip(*toy_pairs(count, seed), strict=True)
        write(folder / f"{part}.xx", *sources)
        write(folder / f"{part}.yy", *targets)
    rest = (" ".join(f"{i}-{i}" for i in range(2, len(line.split()))) for line in sources)
    write(folder / "train.align", *(f"0-1 1-0 {links}" for links in rest))
    return folder


@pytest.fixture
def corpus(tmp_path):
    return write_toy_corpus(tmp_path / "xx-yy", held_out=6)


def run(corpus, options, command=()):
    output = corpus.with_name("output")
    app([*command, "--corpus", str(corpus), "--output", str(output), *options.split()])
    return output


def table(output, name):
    return list(csv.DictReader(lines_of(output / f"{name}.tsv"), delimiter="\t"))


def test_measures_stages_and_decoding_and_then_resumes(corpus):
    options = "--systems gnf-2 --pop-limits 20 2 --repeats 1 --lengths 5 10"
    output = run(corpus, options)

    stages = table(output, "stages")
    expected = ["lm", "pack lm", "bitext", "phrases", "counting", "scoring", "pack grammar"]
    assert [row["stage"] for row in stages] == expected
    assert {row["same_output"] for row in stages + table(output, "threads")} == {"True"}
    points = table(output, "decoding")
    assert [row["pop_limit"] for row in points] == ["2", "20"]
    assert float(points[1]["bleu"]) > 40
    assert list(table(output, "length")[0])[-3:] == ["ms_at_5", "ms_at_10", "exponent"]
    assert "lrhiero gnf-2" in ElementTree.parse(output / "decoding.svg").getroot().itertext()
    assert len(lines_of(output / "decoding.md")) == 2 + len(points)

    run(corpus, options)
    assert (table(output, "stages"), table(output, "decoding")) == (stages, points)

    write(corpus / "test.xx", *["s1"] * 6)
    with pytest.raises(InputError, match="another corpus"):
        run(corpus, options)


def test_growth_has_a_row_for_each_stage(corpus):
    output = run(corpus, "--sizes 100 400 --systems phrase", ["growth"])
    assert [row["pairs"] for row in table(output, "corpora")] == ["100", "400"]
    assert [row["stage"] for row in table(output, "growth")][-2:] == ["pack grammar", "alignment"]
    links = lines_of(output / "links-gibbs-400")
    assert len(links) == 400
    assert sum(line.startswith("0-1 1-0 2-2") for line in links) > 300


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--systems hero", "the nearest is hiero"),
        ("--models nowhere", "no such model"),
        ("--moses nowhere", "lacks lmplz"),
        ("--moses-models nowhere", "needs --moses"),
        ("--lengths 10", "two --lengths"),
    ],
)
def test_wrong_options(corpus, options, message):
    with pytest.raises(InputError, match=message):
        run(corpus, options)


def test_files_of_different_lengths(corpus):
    write(corpus / "dev.yy", "t1")
    with pytest.raises(InputError, match=r"dev\.xx has 6, dev\.yy has 1"):
        run(corpus, "")


@pytest.mark.skipif("MOSES" not in os.environ, reason="no Moses installation")
def test_moses_learns_the_toy_language(tmp_path):
    # On a handful of sentences, Moses's MERT fits noise.
    corpus = write_toy_corpus(tmp_path / "xx-yy", held_out=100)
    options = "--parts decoding --systems --pop-limits 20 --moses-iterations 1 --repeats 1"
    points = table(run(corpus, f"{options} --moses {os.environ['MOSES']}"), "decoding")
    assert [row["system"] for row in points] == ["hiero", "phrase-lrm"]
    assert all(float(row["bleu"]) > 40 for row in points)
