"""Formats with a word a line: CoNLL chunks, and the dependencies of CoNLL-U."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from lrhiero.corpus.reading.text import split_words
from lrhiero.errors import InputError
from lrhiero.labels.parse import NumberedLines, Parse

CHUNK_TAG = re.compile(r"O|([BIES])-(\S+)")
CONLLU_COLUMNS = 10

_NUMBER = re.compile(r"[0-9]{1,9}")
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")
_UNSET = "_"


def read_chunks(lines: NumberedLines, origin: Path | str) -> Iterator[Parse]:
    """Columns are the word, its tag (optional) and its chunk, as `B-NP`, `I-NP` or `O`."""
    for block in _blocks(lines):
        if not block[0][1].startswith("-DOCSTART-"):
            yield _chunked(block, Parse(origin, block[0][0]))


def read_conllu(lines: NumberedLines, origin: Path | str, function_tags: bool) -> Iterator[Parse]:
    """A word is labelled with its part of speech, and its subtree with its relation to its head."""
    for block in _blocks(lines):
        if rows := [(number, line) for number, line in block if not line.startswith("#")]:
            yield _dependencies(rows, Parse(origin, rows[0][0]), function_tags)
        elif any(re.match(r"#\s*(text|sent_id)\s*=", line) for _, line in block):
            yield Parse(origin, block[0][0])


def conllu_columns(line: str) -> list[str]:
    columns = [column.strip() for column in line.split("\t")]
    return columns if len(columns) == CONLLU_COLUMNS else split_words(line)


def _blocks(lines: NumberedLines) -> Iterator[list[tuple[int, str]]]:
    stripped = ((number, line.strip()) for number, line in lines)
    return (
        list(block) for has_text, block in groupby(stripped, lambda row: bool(row[1])) if has_text
    )


def _chunked(block: list[tuple[int, str]], parse: Parse) -> Parse:
    chunks: list[tuple[int, int, str]] = []
    unfinished = None
    for at, (number, line) in enumerate(block):
        word, *tags = split_words(line)[:3]  # CoNLL-2003 has named entities in a fourth column.
        if not tags or not (chunk := CHUNK_TAG.fullmatch(tags.pop())):
            raise InputError(
                "expected a word, its tag and a chunk such as B-NP", parse.origin, number
            )
        parse.words.append(word)
        parse.spans += [(at, at + 1, tag) for tag in tags if tag != _UNSET]
        place, label = chunk.groups()
        if label:
            continues = place in "IE" and label == unfinished
            chunks.append((chunks.pop()[0] if continues else at, at + 1, label))
        unfinished = label if place in ("B", "I") else None
    parse.spans += chunks
    return parse


def _dependencies(rows: list[tuple[int, str]], parse: Parse, function_tags: bool) -> Parse:
    heads: list[int] = []
    relations: list[str] = []
    contractions: dict[int, tuple[int, str]] = {}
    for number, line in rows:
        if len(columns := conllu_columns(line)) != CONLLU_COLUMNS:
            cause = f"expected {CONLLU_COLUMNS} columns with tabs between them, not {len(columns)}"
            raise InputError(cause, parse.origin, number)
        identifier, form, _, universal_tag, own_tag, _, head, relation, _, _ = columns
        at = len(parse.words)
        if (joined := _RANGE.fullmatch(identifier)) and at + 1 == int(joined[1]) <= int(joined[2]):
            contractions[at] = int(joined[2]), form
        elif not _EMPTY_NODE.fullmatch(identifier):
            if identifier != str(at + 1):
                raise InputError(
                    f"expected word {at + 1}, not {identifier!r}", parse.origin, number
                )
            if head != _UNSET and not _NUMBER.fullmatch(head):
                raise InputError(f"the head {head!r} is not a number", parse.origin, number)
            parse.words.append(form)
            parse.spans.append((at, at + 1, own_tag if universal_tag == _UNSET else universal_tag))
            heads.append(-1 if head == _UNSET else int(head) - 1)
            relations.append(relation if function_tags else relation.partition(":")[0])
    spans = parse.spans + [(*span, relations[word]) for word, span in _subtrees(heads, parse)]
    parse.spans = [
        (start, end, "_".join(split_words(label))) for start, end, label in spans if label != _UNSET
    ]
    return _contracted(parse, contractions) if contractions else parse


def _subtrees(heads: list[int], parse: Parse) -> Iterator[tuple[int, tuple[int, int]]]:
    """Each word with the span of all below it, unless crossing arcs leave a hole in that."""
    below = [[word] for word in range(len(heads))]
    for word, head in enumerate(heads):
        for _ in heads:
            if not 0 <= head < len(heads):
                break
            below[head].append(word)
            head = heads[head]
        if head >= 0:
            raise parse.error(f"the heads above word {word + 1} lead to no root")
    for word, words in enumerate(below):
        if max(words) - min(words) + 1 == len(words):
            yield word, (min(words), max(words) + 1)


def _contracted(parse: Parse, contractions: dict[int, tuple[int, str]]) -> Parse:
    """With each multiword token as one word, which takes the tag of its first part."""
    written = Parse(parse.origin, parse.line, uncontracted=parse)
    positions = {0: 0}
    at = 0
    while at < len(parse.words):
        at, form = contractions.get(at, (at + 1, parse.words[at]))
        written.words.append(form)
        positions[at] = len(written.words)
    for start, end, label in parse.spans:
        if start in contractions and end == start + 1:
            end = contractions[start][0]
        if start in positions and end in positions:
            written.spans.append((positions[start], positions[end], label))
    return written
