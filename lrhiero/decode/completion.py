"""Finishing a translation that someone has begun, whether or not the grammar derives its start."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from lrhiero.corpus.preparing.restoring.draft import is_word
from lrhiero.decode import pieces
from lrhiero.decode.decoder import Decoder, Words
from lrhiero.decode.derivation import concatenate
from lrhiero.decode.results import Derivation, Marks, Term

_POP_LIMIT = 50
_MAX_LENGTH_RATIO = 4
"""A prefix with more words for each of the source's, and a few to spare, is taken to be done."""

_ENDINGS = frozenset(".!?:…。！？：؟।")
_COMMAS = frozenset(",，")


class Slack(NamedTuple):
    """What it costs to leave the grammar, as a log probability of the language model."""

    insert: float = 6.0
    """A word of the prefix that translates nothing."""
    replace: float = 6.0
    """One that translates a source word by no rule."""
    drop: float = 6.0
    """A source word that the prefix passes over."""
    threshold: float = 16.0
    """How far below the best a hypothesis may fall within the prefix."""
    beam: int = 20
    """Hypotheses for each word of the prefix."""


class Completer:
    def __init__(self, decoder: Decoder) -> None:
        search = decoder.search
        changes: dict[str, object] = {"pop_limit": min(search.pop_limit, _POP_LIMIT), "mbr": 0}
        if search.decoder == "cky":  # It knows no prefix, so its rules are used from the left.
            changes |= {"decoder": "lr", "right_boundary": "ab"}
        self._decoder = Decoder(decoder.model, decoder.weights, search.model_copy(update=changes))
        slack, unit = Slack(), abs(decoder.weights["lm"])
        insert, swap, drop, threshold = (cost * unit for cost in slack[:4])
        self._slack = insert, swap, drop, threshold, slack.beam

    def complete(self, source: Words, marks: Marks, prefix: Words, is_begun: bool) -> Derivation:
        """With `is_begun`, the last word of the prefix stands for any that starts as it does."""
        whole = Derivation((), 0.0, {}, (), ())
        if len(prefix) > _MAX_LENGTH_RATIO * (len(source) + 5) or not source:
            return Derivation(tuple(prefix), 0.0, {}, (), ())
        spans = list(pieces.cut(source, self._decoder.search.max_sentence_length, marks))
        for start, end in spans:
            words, inside = source[start:end], pieces.marks_within(marks, start, end)
            own = prefix[: self._share(words, inside, prefix, source[end : end + 1])]
            prefix = prefix[len(own) :]
            found = self._piece(words, inside, own, is_begun and not prefix)
            whole = concatenate(whole, found, start)
        return whole

    def _piece(self, words: Words, marks: Marks, prefix: Words, is_begun: bool) -> Derivation:
        """Final punctuation that search loses or misplaces is translated on its own, and last."""
        found = self._decoder.complete(words, marks, prefix, is_begun, self._slack)
        stop = _start_of_ending(words)
        is_in_a_term = any(isinstance(it, Term) and it.end > stop for it in marks)
        is_ended = _start_of_ending(found.words) < len(found.words)
        if not prefix or stop in (0, len(words)) or is_in_a_term or is_ended:
            return found
        body = _without_ending(found, stop, len(prefix))
        if body.words[-1] in _COMMAS:  # The user typed it, and will go on.
            return body
        ending = self._decoder.complete(words[stop:], (), (), False, self._slack)
        return concatenate(body, ending, stop)

    def _share(self, words: Words, marks: Marks, prefix: Words, following: Sequence[str]) -> int:
        """How many words of the prefix belong to this piece of the sentence."""
        if not following:
            return len(prefix)
        if words[0] == pieces.BREAK:
            return int(prefix[:1] == words)
        before_break = [*prefix, pieces.BREAK].index(pieces.BREAK)
        if following[0] == pieces.BREAK:
            return before_break
        (best,) = self._decoder.translate([words], labels=[marks])
        return min(before_break, len(best.texts[0].split(" ")))


def _start_of_ending(words: Words) -> int:
    """Of the final punctuation, with any quotation marks and brackets after it."""
    start = len(words)
    for at in reversed(range(len(words))):
        if is_word(words[at]):
            break
        if _ENDINGS.issuperset(words[at]):
            start = at
    return start


def _without_ending(found: Derivation, stop: int, typed: int) -> Derivation:
    """Without the signs for the source from `stop` on, or a last comma. `typed` words stay."""
    own = {j for i, j in found.alignment if i < stop}
    final = {j for i, j in found.alignment if i >= stop}
    kept = [
        at
        for at, word in enumerate(found.words)
        if at < typed or is_word(word) or not (at in final or (at not in own and word == "."))
    ]
    while len(kept) > typed and found.words[kept[-1]] in _COMMAS:
        kept.pop()
    places = {at: place for place, at in enumerate(kept)}
    links = tuple((i, places[j]) for i, j in found.alignment if i < stop and j in places)
    return replace(found, words=tuple(found.words[at] for at in kept), alignment=links)
