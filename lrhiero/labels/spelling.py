"""The spellings that tokenisers and parsers give to one and the same character."""

import re

_CHARACTERS = {
    # Moses
    "&amp;": "&",
    "&lt;": "<",
    "&gt;": ">",
    "&apos;": "'",
    "&quot;": '"',
    "&#124;": "|",
    "&bar;": "|",
    "&#91;": "[",
    "&#93;": "]",
    "@-@": "-",
    # Treebanks
    "-lrb-": "(",
    "-rrb-": ")",
    "-lsb-": "[",
    "-rsb-": "]",
    "-lcb-": "{",
    "-rcb-": "}",
    "*lrb*": "(",
    "*rrb*": ")",
    "``": '"',
    "''": '"',
    "…": "...",
    **dict.fromkeys("„“”«»", '"'),
    **dict.fromkeys("‚‘’‹›`´ʼ", "'"),
}
_SPELLING = re.compile("|".join(map(re.escape, _CHARACTERS)), re.IGNORECASE | re.ASCII)


def plain_spelling(word: str) -> str:
    """The word with no escapes, and with straight quotation marks."""
    # Text with entities is escaped once more on its way into XML.
    while (plainer := _SPELLING.sub(lambda found: _CHARACTERS[found[0].lower()], word)) != word:
        word = plainer
    return word
