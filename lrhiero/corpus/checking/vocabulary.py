"""Whether two vocabularies, such as a text's and a language model's, were prepared alike."""

from collections import Counter
from collections.abc import Callable, Collection
from typing import NamedTuple

import regex

from lrhiero.corpus.reading.moses_words import ENTITY, without_entities

PIECE = r"\S@@(?!\S)|(?<!\S)(?:▁|##\w|Ġ\w)|</w>(?!\S)|￭"
"""The marks of BPE, SentencePiece, WordPiece, byte-level BPE, and OpenNMT."""

_RESERVED = ("<s>", "</s>", "<unk>", "<UNK>")
_FEWEST_WORDS = 10
_MOST_WORDS = 100_000
_CONTRAST = 10
_MOST_UNKNOWN = 0.3
_MOST_UNKNOWN_MARKS = 0.005
_PLAIN = regex.compile(r"\p{L}")
_MARK = regex.compile(r"""[.,!?;:"()]|\p{L}*['’]\p{L}*""")


class Misfit(NamedTuple):
    cause: str
    word: str | None = None
    """Of the vocabulary, which shows the cause."""


class _Trait(NamedTuple):
    name: str
    is_in: Callable[[str], object]
    least_share: float
    """Of the distinct words, in text that has the trait."""


_TRAITS = (
    _Trait("factors", regex.compile(r"[^|]\|[^|]").search, 0.5),
    _Trait("subword pieces", regex.compile(PIECE).search, 0.02),
    _Trait("punctuation on its words", regex.compile(r"\p{L}{3}[.,;:!?]$|\w[，。]").search, 0.05),
    _Trait("capitals", regex.compile(r"^\p{Lu}\p{Ll}|^\p{Lu}+$").search, 0.03),
)


def other_preparation(words: Counter[str], vocabulary: Collection[str], text: str) -> Misfit | None:
    """What only one of them has. `text` is what to call the origin of `words`."""
    known = [word for word in vocabulary if word not in _RESERVED]
    known = known[:: len(known) // _MOST_WORDS + 1]
    if min(len(words), len(known)) < _FEWEST_WORDS:
        return None
    common = [word for word, _ in words.most_common(_MOST_WORDS)]
    for trait in _TRAITS:
        ours, theirs = (list(filter(trait.is_in, each)) for each in (common, known))
        our_share, their_share = len(ours) / len(common), len(theirs) / len(known)
        if their_share >= max(trait.least_share, _CONTRAST * our_share):
            word = next((word for word in theirs if word not in words), theirs[0])
            return Misfit(f"it has {trait.name}, as in {word[:40]!r}, unlike {text}", word)
        if our_share >= max(trait.least_share, _CONTRAST * their_share):
            cause = f"{text} has {trait.name}, as in {ours[0][:40]!r}, and this has not"
            return Misfit(cause, _counterpart(ours, vocabulary))
    return None


def lm_misfit(words: Counter[str], vocabulary: Collection[str], text: str) -> Misfit | None:
    """Why a language model will not know the words of a text, or not as they are used."""
    if not words or not vocabulary:
        return None
    unknown = Counter({word: count for word, count in words.items() if word not in vocabulary})
    found = other_preparation(words, vocabulary, text) or _other_entities(unknown, vocabulary, text)
    share = unknown.total() / words.total()
    lacking = f"it lacks {share:.1%} of the running words"
    if found:
        return found._replace(cause=f"{found.cause}; {lacking}" if unknown else found.cause)
    marks = Counter({word: count for word, count in unknown.items() if _MARK.fullmatch(word)})
    # No model is expected to know a text's numbers and placeholders.
    plain = Counter({word: count for word, count in unknown.items() if _PLAIN.match(word)})
    if plain.total() > _MOST_UNKNOWN * words.total():
        return Misfit(f"{lacking} of {text}, such as {_commonest(plain)}")
    if marks.total() > _MOST_UNKNOWN_MARKS * words.total():
        return Misfit(f"it is tokenised otherwise than {text}, and lacks {_commonest(marks)}")
    return None


def _other_entities(unknown: Counter[str], vocabulary: Collection[str], text: str) -> Misfit | None:
    escaped = {without_entities(word): word for word in vocabulary if ENTITY.search(word)}
    is_escaped_throughout = 2 * sum(word in vocabulary for word in escaped) < len(escaped)
    for word, count in unknown.most_common(_MOST_WORDS):
        theirs = escaped.get(word) if is_escaped_throughout else None
        theirs = theirs or without_entities(word)
        if theirs in vocabulary and theirs not in _RESERVED and count > 1:
            return Misfit(f"it has {theirs[:40]!r} where {text} has {word[:40]!r}", theirs)
    return None


def _counterpart(words: list[str], vocabulary: Collection[str]) -> str | None:
    plain = (word.partition("|")[0].lower().strip(".,;:!?@#▁") for word in words)
    return next((word for word in plain if word in vocabulary), None)


def _commonest(words: Counter[str]) -> str:
    return ", ".join(repr(word[:40]) for word, _ in words.most_common(3))
