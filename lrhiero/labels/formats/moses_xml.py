"""Moses's markup, a sentence a line: `<tree label="NP"> die <tree label="NN"> EZB </tree> </tree>`.

An XML parser would refuse what Moses takes, such as a bare `&` among the words.
"""

import html
import re
from collections.abc import Iterator
from pathlib import Path

from lrhiero.corpus.reading.text import split_words
from lrhiero.labels.parse import NumberedLines, Parse

TREE_TAG = re.compile(r"""(</tree\s*>|<tree\s(?:[^<>"']|"[^"]*"|'[^']*')*>)""")
_ATTRIBUTE = re.compile(r"""\s(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_SPAN = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")


def read_moses_xml(lines: NumberedLines, origin: Path | str) -> Iterator[Parse]:
    """A line without markup is a sentence without a parse, whose words are still checked."""
    for number, line in lines:
        yield _read_line(line, Parse(origin, number))


def _read_line(line: str, parse: Parse) -> Parse:
    open_tags: list[tuple[int, str]] = []
    for index, piece in enumerate(TREE_TAG.split(line)):
        if index % 2 == 0:
            parse.words += split_words(piece)
            continue
        if not piece.startswith("</"):
            open_tags.append((len(parse.words), piece))
        if piece.startswith("</") or piece.endswith("/>"):
            if not open_tags:
                raise parse.error("a </tree> has no <tree> before it")
            _add_span(parse, *open_tags.pop())
    if open_tags:
        raise parse.error(f"{open_tags[-1][1]} is never closed")
    if any(end > len(parse.words) for _, end, _ in parse.spans):
        raise parse.error(f"a `span` leaves the sentence, which has {len(parse.words)} words")
    return parse


def _add_span(parse: Parse, start: int, tag: str) -> None:
    attributes = {name: double or single for name, double, single in _ATTRIBUTE.findall(tag)}
    if "label" not in attributes:
        raise parse.error(f"{tag} has no label")
    end = len(parse.words)
    if "span" in attributes:  # The first and the last word, as relax-parse writes them.
        if not (given := _SPAN.fullmatch(attributes["span"])):
            raise parse.error(f'{tag} should have a span such as "0-2"')
        start, end = int(given[1]), int(given[2] or given[1]) + 1
    if start < end:
        parse.spans.append((start, end, "_".join(split_words(html.unescape(attributes["label"])))))
