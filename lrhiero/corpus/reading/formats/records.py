"""JSON lines, and JSON that is a list of records, as tables. Nested keys are joined by dots."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from lrhiero.config.inputs import File
from lrhiero.corpus.reading.formats.columns import MAX_COLUMNS, SAMPLE_ROWS, Row, Sheet
from lrhiero.corpus.reading.formats.lines import first_of
from lrhiero.corpus.reading.formats.titles import Title, is_header, read_title
from lrhiero.corpus.reading.text import (
    MAX_LINE_LENGTH,
    MAX_WHOLE_LENGTH,
    decode_text,
    format_suffix,
    normalize,
    open_bytes,
    read_lines,
    read_whole,
)
from lrhiero.errors import InputError

MAX_DEPTH = 50

_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str, parse_constant=str)
_BETWEEN_RECORDS = re.compile(r"[\s,\ufeff]*")
_INDENTED_RECORDS = re.compile(r"^\}\s*^\{", re.MULTILINE)
"""One after another, as jq prints them."""
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_TOO_DEEP = f"the JSON is nested over {MAX_DEPTH} deep"

_Records = Iterator[tuple[int, Any]]
"""Each with its line."""


def read_records(file: File, start: str) -> Sheet:
    """The columns are the keys of the first records."""
    records = (
        (line, flattened(record, file.local, line)) for line, record in _records(file, start)
    )
    sample = first_of(records, SAMPLE_ROWS, lambda record: len(str(record)))
    titles = list(dict.fromkeys(key for _, record in sample for key in record))[:MAX_COLUMNS]
    rows: Iterator[Row] = (
        (line, [record.get(title, "") for title in titles])
        for line, record in chain(sample, records)
    )
    return Sheet(file.local, rows, titles)


def is_json_lines(start: str) -> bool:
    """Whether the first line is a whole value, and another follows."""
    lines = [line for line in re.split(r"[\r\n]+", start.strip(), maxsplit=2) if line.strip()]
    try:
        return len(lines) > 1 and isinstance(_DECODER.decode(lines[0]), dict | list)
    except (ValueError, RecursionError):
        return False


def is_one_object(start: str) -> bool:
    """A comment or a code fence before it is left for the parser to report."""
    is_object = start.lstrip().startswith(("{", "//", "/*", "```"))
    return is_object and not is_json_lines(start) and not _INDENTED_RECORDS.search(start)


def has_sentences_as_keys(whole: dict[str, Any]) -> bool:
    """As in `{"Good morning": "Guten Morgen"}`."""
    sentences = sum(" " in key for key in whole)
    are_texts = all(isinstance(value, str) for value in whole.values())
    return are_texts and 2 * sentences > max(4, len(whole))


def load_json(file: File) -> Any:
    return _parse(read_whole(file.local, file.encoding), file.local, 1)


def flattened(value: Any, path: Path, line: int | None = None) -> dict[str, str]:
    """The texts in a value by their keys, such as `translation.de` and `references.1`."""
    found: dict[str, str] = {}
    room = 10 * MAX_WHOLE_LENGTH

    def add(value: Any, key: str, depth: int) -> None:
        nonlocal room
        if (room := room - len(key)) < 0:  # Each key repeats all those above it.
            raise InputError("the keys of the JSON are too long", path, line)
        if isinstance(value, str):
            if _SURROGATE.search(value):
                raise InputError(f"{key!a} has an escape for half of a character", path, line)
            found[key] = normalize(value.replace("\0", " "))
        elif depth > MAX_DEPTH:
            raise InputError(_TOO_DEEP, path, line)
        elif isinstance(value, dict | list):
            for name, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
                inner = f"{key}.{name}" if key else str(name)
                add(item, inner.encode(errors="replace").decode(), depth + 1)
        else:
            found[key] = ""

    add(value, "", 0)
    return found


def _records(file: File, start: str) -> _Records:
    if is_one_object(start):
        return enumerate(_of_object(load_json(file), file.local), 1)
    if is_json_lines(start):
        return _of_lines(file)
    is_bare = start.lstrip().startswith("{")
    first_item = r'[\[{\]"]' if format_suffix(file.local) == ".json" else r"[\[{\]]"
    if is_bare or re.match(rf"\s*\[\s*{first_item}", start):
        return _of_list(file, is_bare)
    return _of_lines(file)


def _of_lines(file: File) -> _Records:
    for number, line in enumerate(read_lines(file.local, file.encoding), 1):
        if line.strip():
            record = _parse(line.strip(), file.local, number)
            if not isinstance(record, dict | list):
                raise InputError("this is no JSON object or list", file.local, number)
            yield number, record


def _of_object(whole: dict[str, Any], path: Path) -> Iterable[Any]:
    """It holds the records as a list or by their keys, or their columns likewise, or is one."""
    values = list(whole.values())
    lists = [value for value in values if isinstance(value, list) and value]
    if of_records := [value for value in lists if isinstance(value[0], dict | list)]:
        records, titles = max(of_records, key=len), whole.get("columns")
        if titles in lists and all(isinstance(record, list) for record in records):
            return (dict(zip(map(str, titles), record, strict=False)) for record in records)
        return records
    if len(lists) == len(values) > 1 and len(set(map(len, lists))) == 1:
        return (dict(zip(whole, row, strict=True)) for row in zip(*lists, strict=True))
    if len(values) < 2 or not all(isinstance(value, dict) for value in values):
        return map(list, whole.items()) if has_sentences_as_keys(whole) else [whole]
    if len(whole) > MAX_COLUMNS or is_header(list(values[0])[:MAX_COLUMNS], ()):
        return values
    if 2 * sum(read_title(name) != Title() for name in whole) <= len(whole):
        return values
    columns = {name: flattened(column, path) for name, column in whole.items()}
    keys = dict.fromkeys(key for column in columns.values() for key in column)
    return ({name: column.get(key, "") for name, column in columns.items()} for key in keys)


def _of_list(file: File, is_bare: bool) -> _Records:
    """A record at a time, since such a file may be a whole corpus. A bare one has no brackets."""
    text, line, has_begun = "", 1, False
    with open_bytes(file.local) as stream:
        for piece in chain(filter(None, decode_text(stream, file.local, file.encoding)), [""]):
            text, at = text + piece, 0
            while (start := _BETWEEN_RECORDS.match(text, at).end()) < len(text):  # type: ignore[union-attr]
                line += text.count("\n", at, start)
                at = start
                if not is_bare and (not has_begun or text[at] == "]"):
                    has_begun, at = not has_begun, at + 1
                    continue
                try:
                    record, end = _DECODER.raw_decode(text, at)
                except (ValueError, RecursionError):
                    if piece and len(text) - at <= MAX_LINE_LENGTH:
                        break
                    too_long = f"a record has over {MAX_LINE_LENGTH:,} characters, or "
                    _parse(text[at:], file.local, line, too_long if piece else "")
                yield line, record
                line, at = line + text.count("\n", at, end), end
            else:
                line, at = line + text.count("\n", at), len(text)
            text = text[at:]
    if has_begun:
        raise InputError("the JSON is cut short: its list has no end", file.local, line)


def _parse(text: str, path: Path, line: int, other_cause: str = "") -> Any:
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        cause = f"{other_cause}the JSON is faulty: {error.msg.removesuffix(' at').lower()}"
        raise InputError(cause, path, line + error.lineno - 1) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, path, line) from None
