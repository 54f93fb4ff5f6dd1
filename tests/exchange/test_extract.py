import gzip
import os
import re

import pytest
from support.exchange import RESERVED, stored_rules
from support.texts import lines_of, write_corpus

from lrhiero import InputError, Translator, estimate_lm, extract_grammar, pack_model
from lrhiero.cli.app import main

FIGURE_4 = (
    "schuler ihre arbeit noch nicht gemacht haben .",
    "students have not yet done their work .",
    "0-0 1-5 2-6 3-3 4-2 5-4 6-1 7-7",
)
NEGATION = ("ne veux pas", "not want", "0-0 1-1 2-0")


def command(directory, pairs, *options):
    files = [f"--{name}={path}" for name, path in write_corpus(directory, pairs).items()]
    return main(["extract", *files, "--output", str(directory / "rules"), *options])


@pytest.mark.parametrize(
    ("grammar", "gaps", "count"),
    [("gnf", 1, 15), ("gnf", 2, 26), ("gnf", 4, 28), ("hiero", 2, 159), ("phrase", 2, 0)],
)
def test_the_papers_sentence_gives_its_rules_with_gaps(tmp_path, grammar, gaps, count):
    assert command(tmp_path, [FIGURE_4], "--grammar", grammar, f"--max-nonterminals={gaps}") == 0
    assert sum("[X,1]" in line for line in lines_of(tmp_path / "rules")) == count


def test_a_line_has_four_fields_and_links_only_if_asked(tmp_path):
    line = r"^\[X\] \|\|\| ne \[X,1\] pas \|\|\| not \[X,1\] \|\|\|( log_\w+=-?[\d.]+){4}"
    for options, end in (([], "$"), (["--links"], r" \|\|\| 0-0 2-0$")):
        command(tmp_path, [NEGATION], "--grammar", "hiero", *options)
        assert re.search(line + end, (tmp_path / "rules").read_text(), re.MULTILINE)


@pytest.mark.parametrize(("grammar", "decoder"), [("gnf", "lr"), ("hiero", "cky")])
def test_reserved_looking_words_come_out_as_typed(tmp_path, grammar, decoder):
    translations = dict(zip(RESERVED, RESERVED[1:] + RESERVED[:1], strict=True))
    files = write_corpus(
        tmp_path, [(f"{f} a", f"{e} A", "0-0 1-1") for f, e in translations.items()]
    )
    count = extract_grammar(**files, output=tmp_path / "rules.gz", grammar=grammar)
    text = gzip.decompress((tmp_path / "rules.gz").read_bytes()).decode()
    assert text.count("|||") == 3 * text.count("\n") == 3 * count
    estimate_lm(files["target"], tmp_path / "lm", order=2)
    pack_model(tmp_path / "rules.gz", tmp_path / "lm", tmp_path / "model", decoder=decoder)
    assert len(stored_rules(tmp_path / "model")) == count
    assert Translator.load(tmp_path / "model").translate(translations) == [*translations.values()]


def test_unusable_pairs_are_dropped_and_counted(tmp_path, caplog):
    bad = [("", "x", ""), ("y", "x", ""), ("y " * 1001, "x", "0-0")]
    for name, pairs in (("clean", [NEGATION]), ("mixed", [*bad, NEGATION])):
        extract_grammar(**write_corpus(tmp_path, pairs), output=tmp_path / name, grammar="gnf")
    assert lines_of(tmp_path / "mixed") == lines_of(tmp_path / "clean")
    assert "1 with an empty side, 1 with no links, 1 with over 1000 words" in caplog.text


def test_a_misfit_alignment_names_the_option_that_reads_it(tmp_path, capsys):
    pairs = [(*NEGATION[:2], "1-1 2-2 3-1")]
    assert command(tmp_path, pairs, "--grammar", "gnf") == 1
    assert re.search("line 1: the link .*1-based: write `--first-index 1`", capsys.readouterr().err)
    assert not (tmp_path / "rules").exists()
    assert command(tmp_path, pairs, "--grammar", "gnf", "--first-index", "1") == 0


def test_the_output_never_replaces_an_input(tmp_path):
    files = write_corpus(tmp_path, [NEGATION])
    with pytest.raises(InputError, match="would replace the input"):
        extract_grammar(**files, output=files["target"], grammar="gnf")
    assert lines_of(files["target"]) == ["not want"]


def test_pipes_are_read_like_files_and_keep_their_names(tmp_path):
    def pipe(text):
        reading, writing = os.pipe()
        with os.fdopen(writing, "w") as end:
            print(text, file=end)
        return f"/dev/fd/{reading}"

    extract_grammar(*map(pipe, NEGATION), tmp_path / "piped", grammar="gnf")
    command(tmp_path, [NEGATION], "--grammar", "gnf")
    assert lines_of(tmp_path / "piped") == lines_of(tmp_path / "rules")
    with pytest.raises(InputError, match=r"^/dev/fd/\d+, line 1: the link 7-7"):
        extract_grammar(*map(pipe, ("a", "b", "7-7")), tmp_path / "piped", grammar="gnf")
