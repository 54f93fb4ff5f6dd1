"""The text of a passage's translation."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate

from lrhiero.corpus.preparing.passage import Passage
from lrhiero.corpus.preparing.protecting.literals import BREAK, XML, is_printf
from lrhiero.corpus.preparing.restoring.draft import Draft, LazyLinks
from lrhiero.corpus.preparing.restoring.enclosing import with_marks
from lrhiero.corpus.preparing.restoring.keys import mark_keys
from lrhiero.corpus.preparing.restoring.letter_case import cased_words
from lrhiero.corpus.preparing.restoring.spacing import gaps_of
from lrhiero.corpus.preparing.side import Side
from lrhiero.corpus.preparing.source_words import SourceWords

_SYNTAX = dict.fromkeys("<>{}`", "")
_XML_SIGNS = {"<": "&lt;", ">": "&gt;"}
_MARKDOWN = {"*": "\\*", **dict.fromkeys("_~[]|", "")}


def drafts_of(passage: Passage, words: Sequence[str], links: LazyLinks) -> Iterator[Draft]:
    """One for each segment. Search keeps the breaks between them in their places."""
    segments = passage.segments
    if len(segments) == 1 and BREAK not in words:
        yield Draft(segments[0], words, links)
        return
    breaks = [at for at, word in enumerate(words) if word == BREAK][: len(segments) - 1]
    ends = breaks + [len(words)] * (len(segments) - len(breaks))
    starts = [0, *(end + 1 for end in ends)]
    # A begun translation may have more breaks than its source.
    spans = zip(starts, ends, strict=False)
    places = [[at for at in range(*span) if words[at] != BREAK] for span in spans]
    source_starts = [0, *accumulate(len(segment.words) + 1 for segment in segments)]

    @cache
    def by_segment() -> list[list[tuple[int, int]]]:
        owners = [number for number, s in enumerate(segments) for _ in range(len(s.words) + 1)]
        parted: list[list[tuple[int, int]]] = [[] for _ in segments]
        ranks = [{at: rank for rank, at in enumerate(own)} for own in places]
        for source, target in links():
            number = owners[source]
            i = source - source_starts[number]
            if i < len(segments[number].words) and target in ranks[number]:
                parted[number].append((i, ranks[number][target]))
        return parted

    for number, segment in enumerate(segments):
        own = [words[at] for at in places[number]]
        yield Draft(segment, own, partial(lambda number: by_segment()[number], number))


def escapes_for(passage: Passage) -> dict[str, str]:
    """How to write a sign that search adds, where it would change what the line's marks mean."""
    if not passage.has_marks:
        return _SYNTAX
    escapes = dict(_SYNTAX)
    if XML.search(passage.line):
        escapes["&"] = "&amp;"
    for segment in passage.segments:
        if any(pair.opening[0] != "<" for pair in segment.enclosures) or "|" in passage.frame[0]:
            escapes |= _MARKDOWN
        escapes |= {key.mark[0]: key.mark * 2 for key in segment.accelerators}
        if any(map(is_printf, segment.literals.values())):
            escapes["%"] = "%%"
    return escapes


def text_of(draft: Draft, side: Side, known: SourceWords | None, escapes: dict[str, str]) -> str:
    texts = cased_words(draft, side, known)
    for at in draft.terms:
        # A term loses no sign, so one without an escape stays.
        own = escapes | _XML_SIGNS if escapes.get("&") == "&amp;" else escapes
        texts[at] = "".join(own.get(character) or character for character in texts[at])
    for at, text in draft.fixed.items():
        texts[at] = text
    if side.detokenizer is None:
        return " ".join(texts)
    segment, gaps = draft.segment, gaps_of(draft, side.detokenizer)
    if spellings := segment.stretch.spellings:
        texts = [spellings.get(text, text) for text in texts]
    if segment.accelerators:
        mark_keys(draft, texts)
    if segment.enclosures:
        return with_marks(draft, texts, gaps)
    return "".join(map(str.__add__, gaps, texts))
