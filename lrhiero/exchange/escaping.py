"""How a word that a format would take for syntax is spelt in it: `|||` is `&#x7C;&#x7C;&#x7C;`.

The references are hexadecimal, which those of Moses's tokeniser never are. So text that already
holds `&#124;` is neither escaped twice nor confused with `|`.
"""

import re
from typing import Literal

Format = Literal["cdec", "joshua", "moses"]

GOALS = ("S", "GOAL", "Goal", "Q")
"""The non-terminals at the top of other tools' derivations."""

_OF_WORDS = "#x(26|3C|5B|7C);"
_IN_ANY_FORMAT = rf"&(?={_OF_WORDS})|^\[(?=.+\]$)"
_SEPARATOR = r"\|{3,}"
_MARKER = r"^<(?=(?:/?s|unk)>$)"
_RESERVED = {
    "cdec": re.compile(f"{_IN_ANY_FORMAT}|{_SEPARATOR}"),
    "joshua": re.compile(f"{_IN_ANY_FORMAT}|{_SEPARATOR}|{_MARKER}"),
    # Moses takes a single bar for the start of a factor, and even `[]` for a non-terminal.
    "moses": re.compile(rf"{_IN_ANY_FORMAT}|^\[(?=\]$)|\||{_MARKER}"),
}
_RESERVED_IN_LABELS = re.compile(rf"[&,|\[\]]|^(?=(?:{'|'.join(GOALS)}|[0-9]+)$).")
_WORD_REFERENCE = re.compile(f"&{_OF_WORDS}")
_LABEL_REFERENCE = re.compile(r"&#x(2[1-9A-F]|[3-7][0-9A-F]);")


def escape_word(word: str, format: Format) -> str:
    return _RESERVED[format].sub(_references, word)


def unescape_word(spelling: str) -> str:
    return _WORD_REFERENCE.sub(_character, spelling) if "&#x" in spelling else spelling


def escape_label(label: str) -> str:
    return _RESERVED_IN_LABELS.sub(_references, label)


def unescape_label(spelling: str) -> str:
    return _LABEL_REFERENCE.sub(_character, spelling)


def _references(found: re.Match[str]) -> str:
    return "".join(f"&#x{ord(letter):02X};" for letter in found[0])


def _character(found: re.Match[str]) -> str:
    return chr(int(found[1], 16))
