import shlex
import sys

import pytest

from lrhiero.config.labels import LabelOrigin, LabelSettings
from lrhiero.errors import InputError
from lrhiero.labels.chunks import CHUNKERS
from lrhiero.labels.labeller import Labeller


def chunks(words, spans):
    return [f"{label} {' '.join(words[start:end])}" for start, end, label in spans[len(words) :]]


@pytest.fixture(scope="module")
def german():
    return Labeller(LabelOrigin(kind="builtin", language="de"))


@pytest.mark.parametrize("case", [str, str.lower])
def test_german_gets_tags_and_chunks(german, case):
    words = case("Der alte Mann hat den Hund im Garten füttern wollen , oder ?").split()
    (spans,) = german.label([words])
    assert [label for _, _, label in spans[:4]] == ["ART", "ADJA", "NN", "VAFIN"]
    assert spans[10] == (10, 11, "$,")
    expected = ["Der alte Mann", "hat", "den Hund", "Garten", "im Garten", "füttern wollen"]
    labels = ["NP", "VP", "NP", "NP", "PP", "VP"]
    assert chunks(words, spans) == [f"{a} {case(b)}" for a, b in zip(labels, expected, strict=True)]


def test_english_is_tagged_through_the_tokens_of_moses():
    text = "we don &apos;t trust the bank &apos;s new plan for growth ."
    words = text.split()
    (spans,) = Labeller(LabelOrigin(kind="builtin", language="en")).label([words])
    assert chunks(words, spans) == [
        "NP we",
        "VP don &apos;t trust",
        "NP the bank &apos;s new plan",
        "NP growth",
        "PP for growth",
    ]


def test_any_word_gets_a_tag(german):
    sentences = [[], ["|||", "[X,1]", "<s>", "中文", "\\", "''"], ["x" * 100_000]]
    for words, spans in zip(sentences, german.label(sentences), strict=True):
        assert [span[:2] for span in spans[: len(words)]] == [(i, i + 1) for i in range(len(words))]


def test_a_long_run_of_modifiers_is_no_trap():
    assert CHUNKERS["de"].chunk(["ADJA", "KON"] * 20_000 + ["ADJA", "NN"])[-1][1:] == (40_002, "NP")


def parser(monkeypatch, code):
    monkeypatch.setenv("LRHIERO_PARSER_MINE", shlex.join([sys.executable, "-S", "-c", code]))
    return Labeller(LabelOrigin(kind="parser", language="cs", parser="mine"))


def test_a_command_parses_all_but_blank_sentences(monkeypatch):
    code = (
        "import sys\nfor line in sys.stdin: print('null' if 'x' in line else f'(S {line.strip()})')"
    )
    labels = parser(monkeypatch, code).label([["a", "$HOME;"], [], ["x"], ["ž"]])
    assert list(labels) == [[(0, 2, "S")], [], [], [(0, 1, "S")]]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("raise SystemExit(3)", "the parser mine ended with status 3"),
        ("print('(S a)')", "the output of the parser mine: it ends before sentence 2"),
        ("print('(S a)\\n(S c)')", "line 2: the parse has 'c' where the text has 'b'"),
        ("print('(S a)\\n(S b)\\n(S c)')", "line 3: there are more parses than sentences"),
    ],
)
def test_a_faulty_command_is_refused(monkeypatch, code, message):
    with pytest.raises(InputError, match=message):
        list(parser(monkeypatch, code).label([["a"], ["b"]]))


def test_a_command_comes_only_from_the_environment(monkeypatch):
    with pytest.raises(ValueError, match="should match pattern"):
        LabelSettings(parser="sh -c true")
    labeller = Labeller(LabelOrigin(kind="parser", language="de", parser="true"))
    monkeypatch.delenv("LRHIERO_PARSER_TRUE", raising=False)
    with pytest.raises(InputError, match="set the environment variable LRHIERO_PARSER_TRUE"):
        list(labeller.label([["a"]]))
