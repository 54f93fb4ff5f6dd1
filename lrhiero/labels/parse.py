"""A sentence as a parser saw it, and how its spans carry over to our tokens."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, takewhile
from pathlib import Path

from lrhiero.errors import InputError
from lrhiero.labels.spans import PLAIN, LabelledSpan
from lrhiero.labels.spelling import plain_spelling

NumberedLines = Iterable[tuple[int, str]]

_UNSEEN = re.compile(r"[\s␣\\\u00ad\u200b\ufeff\x00-\x1f\x7f]")
_EXCERPT = 3


@dataclass
class Parse:
    """It is false if the parser gave up on the sentence."""

    origin: Path | str
    line: int
    words: list[str] = field(default_factory=list)
    spans: list[LabelledSpan] = field(default_factory=list)
    """Of two labels on one span, the inner comes first."""
    uncontracted: "Parse | None" = None
    """The same parse with `an dem` in the place of `am`, for text that is written so."""

    def __bool__(self) -> bool:
        return bool(self.words)

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.origin, self.line)

    def spans_over(self, tokens: Sequence[str]) -> list[LabelledSpan]:
        """The spans as positions in `tokens`, which must hold the same characters as the words.

        Case, escapes and the places of spaces may differ. A span that cuts a token is left out.
        """
        if not self:
            return []
        ours, theirs = list(map(_letters, tokens)), list(map(_letters, self.words))
        if "".join(ours) != "".join(theirs):
            if self.uncontracted and _joined_letters(self.uncontracted.words) == "".join(ours):
                return self.uncontracted.spans_over(tokens)
            raise self._mismatch(tokens)
        if ours == theirs:
            positions: Sequence[int | None] = range(len(ours) + 1)
        else:
            at_offset = {offset: position for position, offset in enumerate(_offsets(ours))}
            positions = [at_offset.get(offset) for offset in _offsets(theirs)]
        moved = ((positions[start], positions[end], label) for start, end, label in self.spans)
        return [
            (start, end, label)
            for start, end, label in dict.fromkeys(moved)
            if start is not None and end is not None and start < end and label not in ("", PLAIN)
        ]

    def _mismatch(self, tokens: Sequence[str]) -> InputError:
        letters = zip(_joined_letters(tokens), _joined_letters(self.words), strict=False)
        shared = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], letters))

        def excerpt(words: Sequence[str]) -> str:
            first = sum(offset <= shared for offset in _offsets(map(_letters, words))) - 1
            rest = words[first : first + _EXCERPT]
            return repr(" ".join(rest)) if rest else "no more words"

        return self.error(
            f"the parse has {excerpt(self.words)} where the text has {excerpt(tokens)}"
        )


@lru_cache(maxsize=1 << 17)
def _letters(word: str) -> str:
    # Parsers put backslashes before brackets and slashes. A double quotation mark counts as two
    # single ones, as it may have been cut into them.
    letters = _UNSEEN.sub("", plain_spelling(word)).replace('"', "''").casefold()
    return letters.replace("i\u0307", "i").replace("ı", "i")  # Turkish has its own lower case.


def _joined_letters(words: Sequence[str]) -> str:
    return "".join(map(_letters, words))


def _offsets(words: Iterable[str]) -> list[int]:
    return [0, *accumulate(map(len, words))]
