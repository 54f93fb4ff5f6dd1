"""Telling a text's language, by langid.py's model of 97 languages (Lui and Baldwin, 2012)."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cache
from itertools import islice
from typing import Any

from lrhiero.corpus.languages.codes import plain_language

_MAX_LINES = 200
_MAX_CHARACTERS = 300
_MIN_BYTES = 40
_PASSAGE_BYTES = 200
_AGREEMENT = 0.7
_MIN_MARGIN = 10
"""By which the best language's log probability must lead in a passage."""
_KANA = re.compile(r"[\u3040-\u30ff]")
_ASCII_RUN = re.compile(r"[!-~]+")
_NO_WORD = re.compile(r"[\d_/\\%{}<>&@=|]|\w[.:]\w|[a-z][A-Z]")


def detect_language(lines: Iterable[str], among: Collection[str] = ()) -> str | None:
    """The language of most of the first 200 lines. None if they are too few, mixed or unclear.

    With `among`, the answer is the best of those codes, as it was spelled. A language that the
    model lacks is taken for a related one, so see `is_detectable` before you doubt a user.
    """
    choices = {plain_language(code): code for code in among}
    passages = _passages(lines)
    if not passages or not all(map(is_detectable, among)):
        return None
    votes = Counter(_best(passage, choices) for passage in passages)
    clear = [(count, language) for language, count in votes.items() if language]
    count, language = max(clear, default=(0, ""))
    if count < _AGREEMENT * (len(passages) - votes[None]) or 2 * count < len(passages):
        return None
    return choices.get(language, language)


def language_probabilities(lines: Iterable[str], among: Collection[str]) -> dict[str, float]:
    """A guess at any text, however short. It is 0 for all without words, and for unknown codes."""
    text = "".join(map(_words_of, islice(lines, _MAX_LINES)))
    scores = {plain_language(code): score for code, score in reversed(_scores(text))}
    known = {code: scores[plain_language(code)] for code in among if plain_language(code) in scores}
    odds = {code: math.exp(score - max(known.values())) for code, score in known.items() if text}
    return {code: odds.get(code, 0) / (sum(odds.values()) or 1) for code in among}


def is_detectable(code: str) -> bool:
    return plain_language(code) in map(plain_language, _identifier().nb_classes)


def _passages(lines: Iterable[str]) -> list[str]:
    passages = [""]
    for line in islice(lines, _MAX_LINES):
        if len(passages[-1].encode(errors="replace")) >= _PASSAGE_BYTES:
            passages.append("")
        passages[-1] += _words_of(line)
    return [text for text in passages if len(text.encode(errors="replace")) >= _MIN_BYTES]


def _words_of(line: str) -> str:
    """Without keys, addresses, numbers and markup, which belong to no language."""
    text = _ASCII_RUN.sub(_if_word, line[:_MAX_CHARACTERS])
    text = text.lower() if text.isupper() else text
    return "".join(f"{word} " for word in text.split() if any(map(str.isalpha, word)))


def _if_word(run: re.Match[str]) -> str:
    return "" if _NO_WORD.search(run[0]) else run[0]


def _best(passage: str, choices: Collection[str]) -> str | None:
    scores: dict[str, float] = {}
    for code, score in _scores(passage):
        if not choices or plain_language(code) in choices:
            scores.setdefault(plain_language(code), score)
        if len(scores) == 2:
            break
    (best, score), *second = scores.items() or [("", 0.0)]
    return best if best and all(score - other >= _MIN_MARGIN for _, other in second) else None


def _scores(passage: str) -> list[tuple[str, float]]:
    """Best first. The model takes short Chinese for Japanese, which needs kana here."""
    may_be_japanese = _KANA.search(passage)
    return [(code, score) for code, score in _ranked(passage) if code != "ja" or may_be_japanese]


def _ranked(passage: str) -> list[tuple[str, float]]:
    """The library's `rank` multiplies by the whole table, in threads, and takes far longer."""
    model = _identifier()
    counts = model.instance2fv(passage)
    (seen,) = counts.nonzero()
    scores = (counts[seen, None] * model.nb_ptc[seen]).sum(axis=0) + model.nb_pc
    return sorted(zip(model.nb_classes, scores.tolist(), strict=True), key=lambda item: -item[1])


@cache
def _identifier() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_pickled_model(MODEL_FILE)
