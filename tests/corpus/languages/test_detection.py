import pytest
from support.sentences import ENGLISH, FRENCH, GERMAN, KEYS
from support.texts import toy_pairs

from lrhiero.corpus.languages.detection import detect_language


@pytest.mark.parametrize(
    ("lines", "language"),
    [
        (GERMAN, "de"),
        ([line.upper() for line in FRENCH], "fr"),
        ([f"<b>{line}</b> https://example.org/a %(name)s" for line in ENGLISH], "en"),
        (["火车今天晚点了。", "我姐姐打开了窗户。"], "zh"),
        (GERMAN * 5 + ENGLISH * 5, None),
        (KEYS * 20, None),
        ([source for source, _ in toy_pairs(50)], None),
        (["ein Satz"], None),
        ([], None),
    ],
)
def test_a_language_is_told_only_if_it_is_clear(lines, language):
    assert detect_language(lines) == language


def test_the_choice_can_be_narrowed_to_languages_that_the_model_knows():
    assert detect_language(GERMAN, among=["eng", "de-AT"]) == "de-AT"
    assert detect_language(GERMAN, among=["en", "hsb"]) is None
