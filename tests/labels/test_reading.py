import gzip
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.mutations import fuzzing
from support.syntax import random_tree
from support.texts import SHARED_DATA, needs_shared_data

from lrhiero.config.inputs import File
from lrhiero.config.labels import LabelSettings
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError
from lrhiero.labels.reading import parses_in, read_parses

WORDS = ["Die", "EZB", "warnt"]
SPANS = {(0, 1, "ART"), (1, 2, "NN"), (0, 2, "NP"), (2, 3, "VVFIN")}


def read(text, **options):
    return list(parses_in(text.split("\n"), "parses", LabelSettings(**options)))


def conllu(*rows):
    """From rows of the id, form, tag, head and relation."""
    full = "{}\t{}\t_\t{}\t_\t_\t{}\t{}\t_\t_"
    return "\n".join(full.format(*row.split("|")) for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "(NP (ART Die) (NN EZB)) (VVFIN warnt)",
        "( (NP-SB=1 (ART-NK Die)(NN-HD/Nom.Sg EZB) (-NONE- *T*)) (X (VVFIN warnt)) )",
        "(\n  (NP\n    (ART Die)\n\n\t(NN EZB))\n  (VVFIN warnt))\n\n",
        '<tree label="NP"><tree label="ART">Die</tree> <tree label=\'NN\'> EZB </tree></tree>'
        '<tree label="VVFIN">warnt</tree>',
        'Die EZB <tree label="VVFIN"> warnt </tree> <tree span="0-1" label="NP"/> '
        '<tree span="0-0" label="ART"> </tree> <tree label="NN" span="1"/>',
        "Die ART B-NP\nEZB NN I-NP\nwarnt VVFIN O",
        "-DOCSTART- -X- O O\n\nDie\tART\tI-NP\tO\nEZB\tNN\tE-NP\tI-ORG\nwarnt\tVVFIN\tO\tO\n\n",
        "# text = Die EZB warnt\n"
        + conllu("1|Die|ART|2|_", "2|EZB|NN|3|NP:x", "2.1|ist|AUX|_|_", "3|warnt|VVFIN|0|_"),
    ],
)
def test_all_formats_give_the_same_spans(text):
    (parse,) = read(text)
    assert parse.words == WORDS
    assert set(parse.spans_over(WORDS)) == SPANS


@pytest.mark.parametrize("failure", ["", "null", "()", "(())", "(TOP)", 'No parse for: "a b"'])
def test_a_missing_tree_keeps_its_place(failure):
    parses = read(f"{failure}\n(A a)\n{failure}\n(B b)")
    assert [parse.spans_over(parse.words) for parse in parses] == [
        [],
        [(0, 1, "A")],
        [],
        [(0, 1, "B")],
    ]


@pytest.mark.parametrize(
    "tree",
    [
        "(S ($( () ($, ,) ($( )))",
        "(S ($( -LRB-) ($, ,) ($(-- -RRB-))",
        r"(S ($\( \() ($, ,) ($\( \)))",
    ],
)
def test_brackets_may_be_words_and_labels(tree):
    assert read(tree)[0].spans_over(["(", ",", ")"]) == [
        (0, 1, "$("),
        (1, 2, "$,"),
        (2, 3, "$("),
        (0, 3, "S"),
    ]


def test_function_tags_can_be_kept():
    assert read("(NP-SB a)", function_tags=True)[0].spans == [(0, 1, "NP-SB")]
    (parse,) = read(conllu("1|a|NOUN|0|nsubj:pass"), function_tags=True)
    assert parse.spans == [(0, 1, "NOUN"), (0, 1, "nsubj:pass")]


def test_chunks_end_where_their_tags_say():
    tags = ["I-NP", "B-NP", "I-NP", "I-VP", "S-VP", "I-VP", "O", "I-VP"]
    (parse,) = read("\n".join(f"w {tag}" for tag in tags))
    assert parse.spans == [(0, 1, "NP"), (1, 3, "NP"), *((i, i + 1, "VP") for i in (3, 4, 5, 7))]


def test_a_subtree_with_a_hole_has_no_label():
    (parse,) = read(conllu("1|a|_|3|det", "2|b|_|0|root", "3|c|_|2|obj"))
    assert parse.spans == [(0, 1, "det"), (0, 3, "root")]


def test_a_multiword_token_fits_text_in_either_spelling():
    rows = "1-2|am|_|_|_", "1|an|ADP|3|case", "2|dem|DET|3|det", "3|Tag|NOUN|0|obl"
    (parse,) = read(conllu(*rows))
    assert set(parse.spans_over(["am", "tag"])) == {
        (0, 1, "ADP"),
        (0, 1, "case"),
        (1, 2, "NOUN"),
        (0, 2, "obl"),
    }
    assert {(1, 2, "DET"), (0, 3, "obl")} < set(parse.spans_over(["an", "dem", "tag"]))


def test_spans_follow_the_text_through_case_escapes_and_other_tokens():
    (parse,) = read("(S (Q ``) (NP (N Tom) (POS 's)) (N E-Mail) (NP (N A) (C &) (N B)))")
    tokens = ["&quot;", "tom&apos;s", "e", "@-@", "mail", "a&amp;b"]
    assert parse.spans_over(tokens) == [
        (0, 1, "Q"),
        (1, 2, "NP"),
        (2, 5, "N"),
        (5, 6, "NP"),
        (0, 6, "S"),
    ]


@pytest.mark.parametrize(
    ("tokens", "message"),
    [
        ("die fed warnt", "line 2: the parse has 'EZB warnt' where the text has 'fed warnt'"),
        ("die ezb", "the parse has 'warnt' where the text has no more words"),
        ("die ezb warnt .", "the parse has no more words where the text has '.'"),
    ],
)
def test_other_words_are_refused_with_the_line(tokens, message):
    with pytest.raises(InputError, match=message):
        read("null\n(S Die EZB warnt)")[1].spans_over(tokens.split())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(A a)\n(S (A a)\n(A a)", "line 2: the tree lacks 1 of its closing brackets"),
        ("(S\n (A a))\n(S\n (A a)", "line 3: the tree lacks 1"),
        ("(A a))", "line 1: the tree closes a bracket"),
        ("(A a)\nsome text", "line 2: 'some' stands outside"),
        ("\nsome text", "line 2: expected bracketed trees, Moses"),
        ('a\n<tree label="A">a', 'line 2: <tree label="A"> is never closed'),
        ("a</tree>", "has no <tree> before it"),
        ('<tree name="A">a</tree>', "has no label"),
        ('a <tree label="A" span="0-1"/>', "a `span` leaves the sentence"),
        ('a <tree label="A" span="x"/>', "should have a span"),
        ("a A B-NP\nb B NP", "line 2: expected a word, its tag and a chunk"),
        (conllu("1|a|A|0|r") + "\n2\tb", "line 2: expected 10 columns"),
        (conllu("1|a|A|0|r", "1|a|A|0|r"), "line 2: expected word 2, not '1'"),
        (conllu("1|a|A|x|r"), "the head 'x' is not a number"),
        (conllu("1|a|A|2|r", "2|a|A|1|r"), "lead to no root"),
        (conllu("1|a|A|5|r"), "lead to no root"),
    ],
)
def test_faults_are_refused_with_the_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def marked_up(words, spans, opening, closing):
    pieces = [[word] for word in words]
    for start, end, label in spans:
        pieces[start].insert(0, opening.format(label))
        pieces[end - 1].append(closing)
    return " ".join(" ".join(piece) for piece in pieces)


@settings(fuzzing, max_examples=4 * fuzzing.max_examples)
@given(
    st.lists(st.sampled_from(["a", "Ü", ",", "null", "&", "[X,1]", "-LRB-", "#"]), min_size=1),
    st.integers(),
)
def test_written_trees_are_read_back(words, seed):
    spans = [*random_tree(Random(seed), 0, len(words)), (0, len(words), "TOP")]
    for opening, closing in (("({}", ")"), ('<tree label="{}">', "</tree>")):
        (parse,) = read(marked_up(words, spans, opening, closing))
        assert (parse.words, parse.spans) == (words, spans)


PIECES = ["(", ")", "$(", "\\", " ", "\n", "\t", "a", "1", "0", "1-2", "_", "B-NP", "O", "</tree>"]
PIECES += [
    '<tree label="A">',
    '<tree label="A" span="1-0"/>',
    conllu("1|a|A|0|r"),
    "\n# text = a\n",
]
PIECES += [conllu("1-3|a|_|_|_") + "\n", "\n" + conllu("2|a| |1|")]


@settings(fuzzing, max_examples=20 * fuzzing.max_examples)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_spans_within_its_words_or_a_refusal(text):
    try:
        parses = read(text)
    except InputError as error:
        assert 1 <= error.line <= text.count("\n") + 1
        return
    for parse in parses:
        for start, end, label in parse.spans_over(parse.words):
            assert 0 <= start < end <= len(parse.words)
            assert label.split() == [label]


def test_a_file_is_read_however_it_was_saved(tmp_path):
    path = tmp_path / "trees.gz"
    path.write_bytes(gzip.compress("(N Tu\u0308r)\r\n\r\n(N Tor)".encode("utf-16")))
    assert [p.words for p in read_parses(File(path=path), LabelSettings())] == [
        ["Tür"],
        [],
        ["Tor"],
    ]


@needs_shared_data
@pytest.mark.parametrize(
    ("parses", "text", "parsed"),
    [
        ("newstest2008.de.tok.parsed.gz", "newstest2008.de.tok.lc.gz", 2051 - 198),
        ("parallelC.de-en.parsed.de.gz", "parallelC.de-en.de.gz", 100),
        ("parallelC.de-en.parsed.en.gz", "parallelC.de-en.en.gz", 100),
    ],
)
def test_real_trees_fit_their_text(parses, text, parsed):
    trees = read_parses(File(path=SHARED_DATA / "trees" / parses), LabelSettings())
    pairs = zip(trees, read_lines(SHARED_DATA / "trees" / text), strict=True)
    assert sum(bool(tree.spans_over(line.split())) for tree, line in pairs) == parsed


@needs_shared_data
@pytest.mark.parametrize("language", ["de", "en"])
def test_real_dependencies_fit_their_raw_text(language):
    path = SHARED_DATA / "pud" / f"{language}_pud-ud-test.conllu.gz"
    texts = (line.split()[3:] for line in read_lines(path) if line.startswith("# text ="))
    for parse, words in zip(read_parses(File(path=path), LabelSettings()), texts, strict=True):
        assert (0, len(words), "root") in parse.spans_over(words)
