import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from lrhiero.serve.locating import locate, split_positions


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ("a b", " a\tb ", ["a", "b"]),
        ("die haus tür .", "Die Haustür.", ["Die", "Haus", "tür", "."]),
        ("die straße", "DIE STRASSE!", ["DIE", "STRASSE"]),
        ("bär !", "Ba\u0308r!", ["Ba\u0308r", "!"]),
        ("a b c", '<a href="b">A b c</a>', ["A", "b", "c"]),
        ("save ⟦text⟧ soon", "Save %(file name)s soon", ["Save", "%(file name)s", "soon"]),
        ("⟦text⟧ ⟦number⟧ x", "{a} %d x", ["{a}", "%d", "x"]),
        ("one ⟦¶⟧ two", "One<br>Two", ["One", "", "Two"]),
        ("it &apos;s here", "it 's here", ["it", "'s", "here"]),
        ("我们 去 公园", "我们去😀公园", ["我们", "去", "公园"]),
        ("lost here", "here", ["", "here"]),
    ],
)
def test_words_are_found_in_their_text(words, text, expected):
    assert [text[start:end] for start, end in locate(words.split(), text)] == expected


def test_a_long_text_is_matched_word_by_word():
    text = "<i>Der</i> Hund, " * 500
    found = [text[start:end] for start, end in locate(["der", "hund", ","] * 500, text)]
    assert found == ["Der", "Hund", ","] * 500


def test_positions_are_those_of_split():
    positions = split_positions(["a", ",", "⟦code⟧", "⟦¶⟧", "b"], "A, `x y` B")
    assert list(map(list, positions)) == [[0], [0], [1, 2], [], [3]]


@settings(max_examples=100, deadline=None)
@given(
    some.lists(some.sampled_from(["a", "ab", "ß", "s", "⟦text⟧", "⟦¶⟧", "İ", "\u0301"])),
    some.text("abAß sİ\u0301\x1c<"),
)
def test_spans_are_in_order_whatever_the_text(words, text):
    edges = [0, *(edge for span in locate(words, text) for edge in span), len(text)]
    assert edges == sorted(edges) and len(edges) == 2 * len(words) + 2
