"""Lines of parallel text that mark its structure, and are no sentences."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

_JOINED, _METADATA = "joined verse", "metadata"

_RANGE = "<range>"
"""In Bibles: this verse is part of the line above."""
_OF_A_TALK = re.compile(r"<(url|keywords|speaker|talkid|reviewer|translator)[ >].*</\1>")
_STRUCTURE = re.compile(r"<(doc +\w+=|CHAPTER +ID=|SPEAKER +ID=)[^<>]*>")
_AFTER_STRUCTURE = re.compile(r"</?(doc|transcript|P)>|<(reviewer|translator)[^<>]*/>")
_TITLE = re.compile(r"<(title|description)>(.*)</\1>")
_SEGMENT = re.compile(r"<seg +id=[^<>]*>(.*)</seg>")
_TAG = re.compile(r"<[^<>]*>")

Row = tuple[Any, ...]


def with_marks_read(
    rows: Iterable[Row], may_change: bool, sides: int | None = None
) -> Iterator[tuple[Row, str | None]]:
    """Each row, with the reason to leave it out. Its first `sides` items are text, or all.

    Text that links or parses refer to may not change, and is left out instead.
    """
    held: list[tuple[Row, str | None]] = []
    has_structure = False
    for row in rows:
        reason = None
        if "<" in row[0] or "<" in row[1]:
            lines = [line.strip() for line in row[:sides]]
            # Beside its translation in brackets, `<range>` is a placeholder.
            if {line for line in lines if _TAG.fullmatch(line)} == {_RANGE}:
                if held and held[0][1] is None:
                    above = held[0][0]
                    held[0] = (_joined(above, lines), None) if may_change else (above, _JOINED)
                held.append((row, _JOINED))
                continue
            if all(_is_metadata(line, has_structure) for line in lines if line):
                has_structure, reason = True, _METADATA
            elif may_change and all(map(_SEGMENT.fullmatch, lines)):
                row = tuple(_SEGMENT.sub(r"\1", line) for line in lines)
            elif has_structure and any(map(_TITLE.fullmatch, lines)):
                row = tuple(_TITLE.sub(r"\2", line) for line in lines) if may_change else row
                reason = None if may_change else _METADATA
        yield from held
        held = [(row, reason)]
    yield from held


def _joined(above: Row, lines: list[str]) -> Row:
    pairs = zip(above, lines, strict=True)
    return tuple(text if line == _RANGE else f"{text} {line}" for text, line in pairs)


def _is_metadata(line: str, has_structure: bool) -> bool:
    """A bare `<P>` or `<doc>` is a word, unless the file has shown that it has such marks."""
    is_bare = has_structure and _AFTER_STRUCTURE.fullmatch(line)
    return bool(is_bare or _OF_A_TALK.fullmatch(line) or _STRUCTURE.fullmatch(line))
