"""The steps on Moses's text tables that its compiled programs leave to scripts."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lrhiero.corpus.reading.text import open_bytes, read_sentences

MAX_SPAN = 10
"""Of a Hiero rule, in extraction and in decoding."""

_MAX_SYMBOLS = 5
_SEPARATOR = b" ||| "
_GAP = "[X][X]"
_FIRST_GAP, _LAST_GAP = f"{_GAP} ".encode(), f" {_GAP}".encode()


def join_reordering(phrases: Path, reordering: Path, output: Path) -> None:
    """Give each phrase pair its reordering scores, for one look-up instead of two."""
    with phrases.open("rb") as pairs, open_bytes(reordering) as rows, output.open("wb") as file:
        for pair, row in zip(pairs, rows, strict=True):
            key, _, scores = row.rpartition(_SEPARATOR)
            assert pair.startswith(key + _SEPARATOR), "both tables are sorted alike"
            file.write(b"%b {{LexRO %b}}\n" % (pair.rstrip(), scores.strip()))


def filter_rules(rules: Path, texts: Iterable[Path], output: Path) -> None:
    """Keep the lines of a rule table or an extract file whose source side may match the texts."""
    sentences = (words for text in texts for words in read_sentences(text))
    wanted = {
        " ".join(pattern).encode()
        for words in sentences
        for start in range(len(words))
        for pattern in _patterns(words[start : start + MAX_SPAN], _MAX_SYMBOLS)
    }
    with rules.open("rb") as lines, output.open("wb") as file:
        for line in lines:
            source = line[: line.index(b" [X] ||| ")]
            if source.removeprefix(_FIRST_GAP).removesuffix(_LAST_GAP) in wanted:
                file.write(line)


def _patterns(words: Sequence[str], symbols: int) -> Iterator[list[str]]:
    """The source sides that start with the first of `words`, and end with a word."""
    for length in range(1, min(symbols, len(words)) + 1):
        yield list(words[:length])
        if length + 2 <= symbols:
            for resume in range(length + 1, len(words)):
                for rest in _patterns(words[resume:], symbols - length - 1):
                    yield [*words[:length], _GAP, *rest]


def invert_extract(extract: Path, output: Path) -> None:
    """Write what `extract-rules` writes to its .inv file for these lines."""
    with extract.open("rb") as lines, output.open("wb") as file:
        for line in lines:
            source, target, links, rest = line.split(_SEPARATOR, 3)
            turned = (b"-".join(link.split(b"-")[::-1]) for link in links.split())
            file.write(_SEPARATOR.join([target, source, b" ".join(turned), rest]))


def restore_target_counts(rules: Path, extract: Path, output: Path) -> None:
    """Correct p(f|e) in a table that was scored from only a part of `extract`."""
    with rules.open("rb") as lines:
        totals = {line.split(_SEPARATOR, 2)[1]: 0.0 for line in lines}
    with extract.open("rb") as lines:
        for line in lines:
            fields = line.split(_SEPARATOR)
            if fields[1] in totals:
                totals[fields[1]] += float(fields[3].split()[0])
    with rules.open("rb") as lines, output.open("wb") as file:
        for line in lines:
            source, target, scores, links, counts, rest = line.split(_SEPARATOR, 5)
            _, source_count, pair_count = counts.split()
            scores = b"%g %b" % (float(pair_count) / totals[target], scores.partition(b" ")[2])
            counts = b"%g %b %b" % (totals[target], source_count, pair_count)
            file.write(_SEPARATOR.join([source, target, scores, links, counts, rest]))
