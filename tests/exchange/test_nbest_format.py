import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.mutations import damage, edits, fuzzing

from lrhiero.errors import InputError
from lrhiero.exchange.weights.feature_format import format_weights, read_weights
from lrhiero.exchange.weights.nbest_format import NBestEntry, format_entry, parse_entry, read_nbest

AWKWARD = ["|||", "|", "||||", "a|||b", "lm=", "x=1", "-1", "nan", "&#124;", "%s", "[X,1]", "ž"]


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.sampled_from(AWKWARD + ["|||"] * 4), max_size=8).map(" ".join))
def test_any_words_survive_writing_and_reading(text):
    entry = NBestEntry(7, text, {"lm": -1.5, "100%": 2e-7}, -3.25)
    assert parse_entry(format_entry(entry).removesuffix("\n")) == entry


def test_lists_are_written_as_moses_writes_them():
    entry = NBestEntry(0, "a b", {"lm": -1.5, "words": 2.0}, 0.5)
    assert format_entry(entry) == "0 ||| a b ||| lm= -1.5 words= 2 ||| 0.5\n"


@pytest.mark.parametrize(
    ("rest", "features", "score"),
    [
        ("LM0= -4 TM0= -1 -2 ||| -3", {"LM0": -4, "TM0[0]": -1, "TM0[1]": -2}, -3),
        ("LM0= -4 ||| -3 ||| 0-1=0-1 ||| 0-0 1-1", {"LM0": -4}, -3),
        ("LM0= -4 ||| -3 ||| 0=0 1=1 ||| ", {"LM0": -4}, -3),
        ("d: 0 lm: -4 ||| -3", {"d": 0, "lm": -4}, -3),
        ("Glue=1 tm_pt_0=-2.5e-1 ||| 3", {"Glue": 1, "tm_pt_0": -0.25}, 3),
        ("-1 2 ||| -3 ||| 5", {"feature[0]": -1, "feature[1]": 2}, -3),
        ("lm=-4", {"lm": -4}, None),
    ],
)
def test_lists_of_other_tools_are_read(rest, features, score):
    assert parse_entry(f"3 |||  a  b ||| {rest}") == NBestEntry(3, "a b", features, score)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a plain sentence", "expected `sentence number"),
        ("-1 ||| a ||| lm= 1 ||| 1", "'-1' is not a sentence number"),
        ("0 ||| a |||  ||| 1", "there are no features"),
        ("0 ||| a ||| lm= 1,5 ||| 1", "'1,5' is neither a number"),
        ("0 ||| a ||| lm= tm= 1 ||| 1", "lm has no value"),
        ("0 ||| a ||| lm= -inf ||| 1", "lm is -inf, but must be finite"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, cause):
    (tmp_path / "nbest").write_text(f"0 ||| a ||| lm= 1 ||| 1\n\n{line}\n")
    with pytest.raises(InputError, match=f"nbest, line 3: {cause}"):
        list(read_nbest(tmp_path / "nbest"))


WEIGHTS = {"lm": 0.5, "TM0[0]": -1.0, "TM0[1]": 2e-9}


@pytest.mark.parametrize(
    "text",
    [
        format_weights(WEIGHTS),
        format_weights(WEIGHTS, moses=True),
        "# tuned\r\nlm\t0.5\r\n\r\nTM0 -1 2e-9",
        "[feature]\nKENLM name=lm\n[weight]\nlm=0.5\nTM0= -1 2e-9\n[threads]\n2\n",
    ],
)
def test_weights_are_read_in_each_form(tmp_path, text):
    (tmp_path / "weights").write_text(text)
    assert read_weights(tmp_path / "weights") == WEIGHTS


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "holds no weights"), ("lm 1\nlm 2", "line 2: lm already"), ("lm", "line 1: lm has no")],
)
def test_bad_weights_are_refused(tmp_path, text, message):
    (tmp_path / "weights").write_text(text)
    with pytest.raises(InputError, match=message):
        read_weights(tmp_path / "weights")


@fuzzing
@given(changes=edits)
def test_a_damaged_list_gives_finite_features_or_a_refusal(tmp_path_factory, changes):
    path = tmp_path_factory.getbasetemp() / "damaged.nbest"
    path.write_bytes(damage(b"0 ||| a b ||| LM0= -4 TM0= -1 -2 ||| -3\n1 ||| c ||| x=1\n", changes))
    with suppress(InputError):
        for _, entry in read_nbest(path):
            assert entry.sentence >= 0 and all(map(math.isfinite, entry.features.values()))


def texts_of(path, *texts):
    path.write_text("".join(f"0 ||| {text} ||| lm= -1 ||| -1\n" for text in texts))
    return [entry.text for _, entry in read_nbest(path)]


DECORATED = [
    "(ROOT{0-3} ([GOAL]{0-3} ([X]{0-1} rain) ([X]{1-3} ( ([X]{1-2} cold) ))))",
    "(ROOT ([GOAL] ([GOAL] <s>) ([X] rain -LRB- cold -RRB-) ([X]) </s>))",
    "(S (NP rain ) (PRN -LRB- cold -RRB- ) )",
    "rain |0-0| ( cold ) |1-3|",
    "rain |0-0,wa=0-0 ,total=-1.5, LM0= -2| ( cold ) |1-3,wa=1-1 2-2 ,total=-2, LM0= -3|",
    "rain|NN |0-0| (|P cold|JJ )|P |1-3|",
    "<s> rain ( cold ) </s>",
    "rain ( cold ) </s>",
    "( (S (NN rain) (-LRB- -LRB-) (JJ cold) (. -RRB-)) )",
    "(ROOT ([X] rain{0}) ([X] -LRB- cold{1,2} -RRB-))",
    '<tree label="S"> <tree label="N">rain</tree> ( cold ) </tree>',
]


def test_the_mark_of_a_copied_word_is_no_part_of_it(tmp_path):
    assert texts_of(tmp_path / "nbest", "a Regen|UNK|UNK|UNK", "b") == ["a Regen", "b"]


@pytest.mark.parametrize("text", DECORATED)
def test_only_the_words_of_a_decorated_entry_are_read(tmp_path, text):
    assert texts_of(tmp_path / "nbest", text, "", text) == ["rain ( cold )", "", "rain ( cold )"]


@pytest.mark.parametrize("text", [*DECORATED, "(A) or (B)"])
def test_what_only_some_entries_have_is_words(tmp_path, text):
    assert texts_of(tmp_path / "nbest", text, "rain") == [text, "rain"]


def test_a_broken_tree_is_named(tmp_path):
    with pytest.raises(InputError, match="line 2: the entries are trees, but this one's brackets"):
        texts_of(tmp_path / "nbest", "(ROOT ([X] a))", "(ROOT ([X] ([X] a))")


@fuzzing
@given(changes=edits, text=st.sampled_from(DECORATED))
def test_a_damaged_decoration_gives_words_or_a_refusal(tmp_path_factory, changes, text):
    path = tmp_path_factory.getbasetemp() / "damaged.nbest"
    path.write_bytes(damage(f"0 ||| {text} ||| x=1\n".encode() * 2, changes))
    with suppress(InputError):
        assert all(entry.text == " ".join(entry.text.split()) for _, entry in read_nbest(path))
