import pytest
from support.corpora import read_counts
from support.texts import write

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.errors import LrhieroError
from lrhiero.grammar.build import build_grammar

NAMES = ("source", "target", "alignment")


def build(directory, *sides):
    texts = [write(directory / name, *lines) for name, lines in zip(NAMES, sides, strict=True)]
    output = directory / "grammar"
    build_grammar(*texts, output, GrammarSettings(), ScoringSettings(), Resources())
    return output


def test_links_may_be_repeated_unsorted_or_absent(tmp_path):
    grammar = build(tmp_path, ["u", "a b", ""], ["U", "A B", ""], ["", " 1-1  0-0\t1-1 ", ""])
    assert read_counts(grammar) == {
        (("a",), ("A",)): 1,
        (("b",), ("B",)): 1,
        (("a", "b"), ("A", "B")): 0.5,
        (("a", "[X,1]"), ("A", "[X,1]")): 0.5,
    }


@pytest.mark.parametrize(
    ("sides", "message"),
    [
        ((["a", "b"], ["A"], ["0-0", "0-0"]), "source has 2 lines, .*target has 1 lines"),
        (
            (["a", "b"], ["A", "B"], ["0-0", "0-1"]),
            "alignment, line 2: the link 0-1 points outside",
        ),
        ((["a"], ["A"], ["65536-0"]), "line 1: the link 65536-0 points outside"),
        ((["a"], ["A"], ["0-0-0"]), "line 1: expected links such as 0-1"),
        ((["a"], ["A"], ["-1-0"]), "line 1: expected links such as 0-1"),
        ((["a"], ["A"], [f"0-{10**30}"]), "line 1: expected links such as 0-1"),
        ((["a"], ["A " * 1001], ["0-0"]), "target, line 1: 1001 words"),
        ((["a"], ["A"], [""]), "no rules were extracted"),
        (([], [], []), "no sentence pairs"),
    ],
)
def test_bad_text_is_refused_and_leaves_nothing(tmp_path, sides, message):
    with pytest.raises(LrhieroError, match=message):
        build(tmp_path, *sides)
    assert {path.name for path in tmp_path.iterdir()} == set(NAMES)
