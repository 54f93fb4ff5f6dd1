import gzip
import lzma
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given
from support.exchange import read
from support.mutations import damage, edits, fuzzing
from support.texts import write

from lrhiero import InputError
from lrhiero.exchange.grammars import lines

HALF, QUARTER = -0.6931, -1.3863
SWAP = "X | [X,1] de [X,2] | [X,2] of [X,1] | 1-1"

CDEC = [
    "[X] ||| größe [X,1] ||| size [X,1] ||| p=-1.5 q=2 ||| 0-0",
    "[X] ||| [X,1] de [X,2] ||| [2] of [1] ||| p=-1e-3",
]
MOSES = [
    "größe [X][X] [X] ||| size [X][X] [X] ||| 0.5 1 ||| 0-0 1-1 ||| 1 1 1 ||| |||",
    "[X][X] de [X][X] [X] ||| [X][X] of [X][X] [X] ||| 0.25 1 ||| 0-2 1-1 2-0",
]
PHRASES = ["größe ||| size ||| 0.5 1 ||| 0-0 ||| 1 1 1 ||| |||", "de la ||| of ||| 0.25 1 ||| 0-0"]


@pytest.mark.parametrize(
    ("line", "rule", "features"),
    [
        ("[X] ||| [X,1] de [X,2] ||| [X,2] of [X,1] ||| p=-1 ||| 1-1", SWAP, {"p": -1}),
        ("[X] ||| [X,2] de [X,1] ||| [X,1] of [X,2] ||| p=+1 ||| 1-1 ||| 7", SWAP, {"p": 1}),
        ("[X] ||| [X] de [X] ||| [2] of [1] ||| p=1 p=2 ||| 1-1", SWAP, {"p": 3}),
        ("[X]|||[X,1] de [X,2]|||[2] of [1]|||2 a=b=3|||1-1", SWAP, {"tm_0": 2, "a=b": 3}),
        ("[X] ||| a ||| b", "X | a | b | ", {}),
        ("[X] ||| a |||  ||| p=1 ||| 12 3", "X | a |  | ", {"p": 1}),
        ("[X] ||| [1] ||| [1] ||| glue=1", "X | \\[1] | \\[1] | ", {"rule_glue": 1}),
        ("[X] ||| [sic] ||| so ||| source=1", "X | \\[sic] | so | ", {"rule_source": 1}),
        ("[NP] ||| [$,,1] a ||| [$,,1] ||| 1", "NP | [$,,1] a | [X,1] | ", {"tm_0": 1}),
        ("[S] ||| [NP,1] [S,2] ||| [1] [2]", "S | [NP,1] [S,2] | [X,1] [X,2] | ", {}),
        (MOSES[1], "X | [X,1] de [X,2] | [X,2] of [X,1] | 0-2 1-1 2-0", {"tm_0": QUARTER}),
        ("a [NP][X] [VP] ||| [NP][X] [X] ||| 1 ||| 1-0", "VP | a [NP,1] | [X,1] | 1-0", {}),
        ("a ||| b ||| 0.5 0", "X | a | b | ", {"tm_0": HALF, "tm_1": -100}),
        ("a ||| b ||| p=-2", "X | a | b | ", {"p": -2}),
        ("# ||| &#124; &apos;s ||| 1 ||| ||| 1 1", "X | # | &#124; &apos;s | ", {}),
        ("a ||| b ||| 1 ||| 0-0 ||| 1 ||| x 1 ||| {{Tree [X]}}", "X | a | b | 0-0", {}),
        ("a\u00a0b ||| c ||| 1", "X | a b | c | ", {}),
    ],
)
def test_each_tools_spelling_is_read(tmp_path, line, rule, features):
    assert read(write(tmp_path / "grammar", line)) == [(rule, features)]


def test_a_table_with_its_links_before_its_scores_is_named(tmp_path):
    with pytest.raises(InputError, match=r"line 1: links .* as Moses wrote them in 2008"):
        read(write(tmp_path / "table", "a ||| b ||| (0) ||| (0) ||| 0.5"))


def test_a_bracketed_word_does_not_make_a_phrase_table_a_grammar(tmp_path):
    rules = read(write(tmp_path / "table", "[1] ||| [1] ||| 1 1", *PHRASES))
    assert [rule for rule, _ in rules[:2]] == ["X | \\[1] | \\[1] | ", "X | größe | size | 0-0"]


@pytest.mark.parametrize(
    "glue",
    [
        ["[S] ||| [X,1] ||| [1]", "[S] ||| [S,1] [X,2] ||| [1] [2] ||| Glue=1", *CDEC],
        ["[GOAL] ||| <s> ||| <s> ||| 0", "[GOAL] ||| [GOAL,1] </s> ||| [GOAL,1] </s> ||| 0", *CDEC],
        [
            "<s> [X] ||| <s> [S] ||| 1 ||| 0-0",
            "[X][S] [X][X] [X] ||| [X][S] [X][X] [S] ||| 2.718 ||| 0-0 1-1",
            *MOSES,
        ],
    ],
)
def test_glue_rules_are_left_out(tmp_path, glue):
    assert read(write(tmp_path / "all", *glue)) == read(write(tmp_path / "rest", *glue[2:]))


@pytest.mark.parametrize(
    ("line", "warning", "kept"),
    [
        (
            "[X] ||| [X,1] ||| a [X,1] ||| p=1",
            "left out: the source side is empty or a lone gap",
            2,
        ),
        ("[X] |||  ||| a ||| p=1", "left out: the source side is empty", 2),
        (f"[X] ||| {'a ' * 1001}||| a ||| p=1", "left out: a side can have at most 1000", 2),
        (
            "[X] ||| {0} ||| {0}".format(" ".join(f"[X,{n}]" for n in range(1, 10))),
            "left out: a rule can have at most 8 gaps",
            2,
        ),
        ("[X] ||| a\u00a0b c ||| d ||| p=1 ||| 1-0", "left out: white space such as", 2),
        ("[X] ||| a ||| b ||| p=1 ||| 0-1", "a link points outside the rule", 3),
    ],
)
def test_what_no_model_can_hold_is_left_out_with_a_warning(tmp_path, caplog, line, warning, kept):
    assert len(read(write(tmp_path / "grammar", CDEC[0], line, CDEC[1]))) == kept
    assert f"grammar, line 2: {warning}" in caplog.text


@pytest.mark.parametrize(
    ("others", "line", "cause"),
    [
        (CDEC, "a plain sentence", "expected a rule such as"),
        (CDEC, "a ||| b ||| 0.5", r"expected `\[X\] "),
        (CDEC, "[X] ||| a ||| b ||| p=0,5", "'p=0,5' is neither a number"),
        (CDEC, "[X] ||| a ||| b ||| p=nan", "'p=nan' is neither a number"),
        (CDEC, "[X] ||| a ||| b ||| p=-inf", "'p=-inf' is beyond the limit"),
        (CDEC, "[X] ||| a ||| b ||| =1", "'=1' has no name"),
        (CDEC, "[X] ||| a ||| b ||| " + "1 " * 1001, "with '1' there are over 1000 features"),
        (CDEC, "[X] ||| a [X,1] ||| b ||| p=1", "the two sides must have the same gaps"),
        (CDEC, "[X] ||| a [X,1] ||| [X,2] ||| p=1", "the two sides must have the same gaps"),
        (CDEC, "[X] ||| [X,1] a [X,1] ||| [1] [1]", "the two sides must have the same gaps"),
        (MOSES, "a [X][X] [X] ||| [X][X] b [X] ||| 1 1 ||| 0-1", "each gap must be linked"),
        (MOSES, "a [X][X] [X] ||| [X][X] b [X] ||| 1 1 ||| 1-1", "each gap must be linked"),
        (MOSES, "a ||| b ||| 1 1", r"expected `source \[X\]"),
        (PHRASES, "a ||| b ||| 0.5", "expected 2 scores"),
        (PHRASES, "a ||| b ||| -1 1", "'-1' is below 0"),
    ],
)
def test_a_bad_line_is_named(tmp_path, monkeypatch, others, line, cause):
    monkeypatch.setattr(lines, "BATCH_RULES", 3)
    path = write(tmp_path / "grammar", "# a comment", *others, "", line, *others)
    with pytest.raises(InputError, match=f"grammar, line 5: {cause}"):
        read(path)


@pytest.mark.parametrize("sample", [CDEC, MOSES, PHRASES])
@pytest.mark.parametrize(
    ("save", "encoding"),
    [
        (lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"), None),
        (lambda text: text.replace("\n", "\r").encode("utf-16"), None),
        (lambda text: gzip.compress(text.replace(" ", " \t ").encode()), None),
        (lambda text: lzma.compress(unicodedata.normalize("NFD", text).encode()), None),
        (lambda text: text.replace("\n", " \n \n").encode("latin-1"), "latin-1"),
    ],
)
def test_the_form_of_the_file_changes_no_rule(tmp_path, sample, save, encoding):
    (tmp_path / "other").write_bytes(save("\n".join(sample)))
    assert read(tmp_path / "other", encoding) == read(write(tmp_path / "clean", *sample))


@pytest.mark.parametrize("sample", [CDEC, MOSES, PHRASES])
@fuzzing
@given(changes=edits)
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, sample, changes):
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(damage("\n".join(sample).encode(), changes))
    with suppress(InputError):
        assert all(rule.count(" | ") >= 3 for rule, _ in read(path))
