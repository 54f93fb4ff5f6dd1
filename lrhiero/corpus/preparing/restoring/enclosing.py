"""Pairs of marks go round the words that translate their content, and nest as they did."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from lrhiero.corpus.preparing.restoring.draft import Draft, is_word

Span = tuple[int, int]

# What a word adds to a span, or takes from it. Taking in one stray word to reach a second own
# word pays; taking in two does not.
_OWN_WORD, _SHARED_WORD, _OTHER_WORD, _UNLINKED_WORD = 1.0, 0.5, -0.6, -0.01
_MARK, _IN_ANOTHER_PAIR, _LITERAL, _ELEMENT = 0.2, 4.0, 20.0, 400.0
"""Factors for a punctuation mark, a word that another pair needs, a literal, and one with tags."""


def with_marks(draft: Draft, texts: Sequence[str], gaps: Sequence[str]) -> str:
    pairs = draft.segment.enclosures
    children: defaultdict[int | None, list[int]] = defaultdict(list)
    for number, pair in enumerate(pairs):
        children[pair.parent].append(number)
    placer = _Placer(draft, gaps)

    def write(parent: int | None, source: Span, span: Span) -> str:
        inner = {child: (pairs[child].start, pairs[child].end) for child in children[parent]}
        placed = placer.place(inner, source, span) if inner else {}
        parts, done = [], span[0]
        for child in sorted(placed, key=placed.__getitem__):
            start, end = placed[child]
            parts += words(done, start, span)
            parts += gaps[start] if span[0] < start < end else "", pairs[child].opening
            parts += write(child, inner[child], (start, end)), pairs[child].closing
            done = end
        return "".join(parts + words(done, span[1], span))

    def words(start: int, end: int, within: Span) -> list[str]:
        return [gaps[at] * (at > within[0]) + texts[at] for at in range(start, end)]

    return write(None, (0, len(draft.segment.words)), (0, len(texts)))


class _Placer:
    def __init__(self, draft: Draft, gaps: Sequence[str]) -> None:
        self.draft, self.gaps = draft, gaps
        self.depth = [0] * len(draft.segment.words)
        for pair in draft.segment.enclosures:
            for at in range(pair.start, pair.end):
                self.depth[at] += 1
        pairs, literals = draft.segment.enclosures, sorted(draft.segment.literals)
        self.needed = [0] * len(pairs)
        """The words that each pair needs, so that it and those within it are not empty."""
        for number, pair in reversed(list(enumerate(pairs))):
            if bisect_left(literals, pair.start) == bisect_left(literals, pair.end):
                self.needed[number] = self.needed[number] or 1
            if pair.parent is not None:
                self.needed[pair.parent] += self.needed[number]

    def place(self, pairs: dict[int, Span], source: Span, room: Span) -> dict[int, Span]:
        """Disjoint spans for the pairs that lie side by side in a span of the source."""
        if list(pairs.values()) == [source]:
            return dict.fromkeys(pairs, room)
        linked = {
            number: [
                at for i in range(*span) for at in self.draft.targets[i] if room[0] <= at < room[1]
            ]
            for number, span in pairs.items()
        }
        placed: dict[int, Span] = {}
        free = set(range(*room))
        # Those with the least choice choose first, and those without links take what is left.
        for number in sorted(pairs, key=lambda number: (not linked[number], len(linked[number]))):
            span = self.best_span(pairs[number], linked[number], free)
            span = span or self.nearest_word(pairs[number], linked[number], free, room, placed)
            if len(pairs) == 1 and self.holds_all_words(pairs[number], source):
                words = [*filter(self.draft.is_word, range(*room)), span[0], span[1] - 1]
                span = (min(words), max(words) + 1) if span[0] < span[1] else span
            placed[number] = span = self.widened(span, number, free)
            free.difference_update(range(*span))
        for number, span in placed.items():
            placed[number] = self.trimmed(self.with_clitics(span, free), number)
        return placed

    def widened(self, span: Span, number: int, free: set[int]) -> Span:
        """To as many words as the pairs within need, on the side where that costs least."""
        draft, pair = self.draft, self.draft.segment.enclosures[number]

        def is_plain(at: int) -> bool:
            return at not in draft.literals and draft.is_word(at)

        def up_to_a_word(at: int, step: int) -> list[int]:
            passed = [at]
            while at in free and not is_plain(at):
                passed.append(at := at + step)
            return passed if at in free else []

        def total_gain(places: list[int]) -> float:
            return sum(
                self.gain(at, (pair.start, pair.end), self.depth[pair.start]) for at in places
            )

        lacking = self.needed[number] - sum(map(is_plain, range(*span)))
        for _ in range(lacking if span[0] < span[1] and pair.start < pair.end else 0):
            ways = filter(None, (up_to_a_word(span[0] - 1, -1), up_to_a_word(span[1], 1)))
            if added := max(ways, key=total_gain, default=None):
                span = min(span[0], added[-1]), max(span[1], added[-1] + 1)
        return span

    def trimmed(self, span: Span, number: int) -> Span:
        """Without punctuation that clings to a word outside. Markdown would see no mark there."""
        draft, (start, end) = self.draft, span
        pair = draft.segment.enclosures[number]

        def clings(at: int, outside: int, source: int) -> bool:
            if (
                draft.is_word(at)
                or not 0 <= outside < len(self.gaps)
                or self.gaps[max(at, outside)]
            ):
                return False
            had_none = is_word(draft.segment.words[source]) or pair.opening[0] in "*_~"
            is_left_over = at > outside and draft.words[at] in ".,:;!?"
            return had_none and (draft.is_word(outside) or is_left_over)

        if pair.start < pair.end:
            while end - start > 1 and clings(start, start - 1, pair.start):
                start += 1
            while end - start > 1 and clings(end - 1, end, pair.end - 1):
                end -= 1
        return start, end

    def holds_all_words(self, span: Span, source: Span) -> bool:
        outside = (*range(source[0], span[0]), *range(span[1], source[1]))
        segment = self.draft.segment
        return not any(at in segment.literals or is_word(segment.words[at]) for at in outside)

    def best_span(self, source: Span, linked: list[int], free: set[int]) -> Span | None:
        """The run of free words with the highest sum of gains."""
        best: Span | None = None
        most, total, start = 0.0, 0.0, min(linked, default=0)
        depth = min(self.depth[source[0] : source[1]], default=0)
        for at in range(start, max(linked, default=-1) + 1):
            total = total + self.gain(at, source, depth) if at in free else 0.0
            if total <= 0:
                total, start = 0.0, at + 1
            elif total > most:
                best, most = (start, at + 1), total
        return best

    def gain(self, at: int, source: Span, depth: int) -> float:
        draft, sources = self.draft, self.draft.sources[at]
        own = [i for i in sources if source[0] <= i < source[1]]
        if not draft.is_word(at):
            own = [i for i in own if not is_word(draft.segment.words[i])]
        if not sources:
            return _UNLINKED_WORD
        gain = _OWN_WORD if len(own) == len(sources) else _SHARED_WORD if own else _OTHER_WORD
        if at in draft.literals:
            return gain * (_ELEMENT if draft.fixed[at][0] == "<" else _LITERAL)
        is_wanted = any(self.depth[i] >= depth + bool(own) for i in own or sources)
        return gain * (1 if draft.is_word(at) else _MARK) * (_IN_ANOTHER_PAIR if is_wanted else 1)

    def nearest_word(
        self, source: Span, linked: list[int], free: set[int], room: Span, placed: dict[int, Span]
    ) -> Span:
        """For content that was dropped, or shares its word. A neighbour may have to give one up."""
        draft = self.draft
        before = next(
            filter(None, map(draft.targets.__getitem__, range(source[0] - 1, -1, -1))), [-1]
        )
        expected = linked[0] if linked else before[-1] + 1
        spare = {
            at: number
            for number, (start, end) in placed.items()
            for at in (start, end - 1)
            if end - start > 1 and at not in draft.literals
        }

        def cost(at: int) -> tuple[bool, bool, float, int]:
            distance = abs(at - expected) + 1.5 * bool(draft.sources[at]) + (at in spare)
            return not draft.is_word(at), at in draft.literals, distance, at

        if not (free or spare):
            return room[1], room[1]
        at = min([*free, *spare], key=cost)
        if at in spare:
            start, end = placed[spare[at]]
            placed[spare[at]] = (start + 1, end) if at == start else (start, end - 1)
        return at, at + 1

    def with_clitics(self, span: Span, free: set[int]) -> Span:
        """No mark goes into `can't`."""
        start, end = span

        def is_in_a_word(at: int) -> bool:
            left, right = self.draft.words[at - 1 : at + 1]
            has_apostrophe = left[-1] in "'’" or right[0] in "'’"
            return has_apostrophe and not self.gaps[at] and is_word(left) and is_word(right)

        if start < end and start - 1 in free and is_in_a_word(start):
            free.remove(start := start - 1)
        if start < end and end in free and is_in_a_word(end):
            free.remove(end)
            end += 1
        return start, end
