"""Which of sacreBLEU's tokenisers suits a text. Its default knows only spaces and ASCII marks."""

from collections.abc import Sequence

import regex

from lrhiero.config.languages import base_language

_SAMPLE_LINES = 1000
_LEAST_SHARE = 0.2
"""Of the letters. Names and terms in Latin letters take many more than the text round them."""

_LETTER = regex.compile(r"\p{L}")
_HAN = regex.compile(r"\p{Han}")
# sacreBLEU's own choice for Japanese and Korean, MeCab, needs large dictionaries.
_BY_CHARACTER = regex.compile(
    r"[\p{Hiragana}\p{Katakana}\p{Hangul}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}\p{Yi}"
    r"\p{Tai_Le}\p{New_Tai_Lue}\p{Tai_Tham}\p{Tai_Viet}\p{Javanese}\p{Balinese}]"
)
_WITH_OWN_MARKS = regex.compile(
    r"[\p{L}--[\p{Latin}\p{Cyrillic}\p{Greek}\p{Hebrew}\p{Georgian}\p{Common}]]", regex.V1
)


def tokenizer_for(references: Sequence[str], language: str) -> str:
    """By the script, since a language's code may be missing, or stand for several scripts."""
    text = "".join(references[:: len(references) // _SAMPLE_LINES + 1])
    letters, han, by_character, with_own_marks = (
        len(pattern.findall(text)) for pattern in (_LETTER, _HAN, _BY_CHARACTER, _WITH_OWN_MARKS)
    )
    if han and base_language(language) in ("zh", "ja"):
        return "zh" if base_language(language) == "zh" else "char"
    if han + by_character > _LEAST_SHARE * letters:
        return "char" if by_character > _LEAST_SHARE * han else "zh"
    return "intl" if with_own_marks > _LEAST_SHARE * letters else "13a"
