"""Files of one language whose texts have keys, by which two of them are joined."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import yaml

from lrhiero.config.inputs import File
from lrhiero.corpus.languages.codes import tag_of_code
from lrhiero.corpus.reading.formats.catalogs import MAX_MESSAGES, load_catalog
from lrhiero.corpus.reading.formats.records import MAX_DEPTH, flattened, is_one_object, load_json
from lrhiero.corpus.reading.formats.side_tables import side_table
from lrhiero.corpus.reading.formats.sniffing import format_shown
from lrhiero.corpus.reading.formats.xliff import read_segments
from lrhiero.corpus.reading.formats.xml import read_elements, text_of
from lrhiero.corpus.reading.text import format_suffix, normalize, read_lines, read_whole
from lrhiero.errors import InputError

Entries = Iterable[tuple[str, str]]
"""Keys and their texts."""

_ESCAPE = re.compile(r"\\(?:[uU]([0-9a-fA-F]{4})|(.))", re.DOTALL)
_PROPERTY = re.compile(r"((?:\\.|[^\s=:\\])*+)\s*[=:]?\s*(.*)", re.DOTALL)
_QUOTED = r'"((?:[^"\\]|\\.)*+)"'
_APPLE_ITEM = re.compile(
    rf"\s+|/\*.*?\*/|//[^\r\n]*|(?:{_QUOTED}|([\w.-]++))\s*=\s*{_QUOTED}\s*;", re.DOTALL
)
_MAX_KEY_CHARACTERS = 200
_SENTENCE_COMMENT = re.compile(r"#\s*(sent_id|text)\s*=\s*(.*)")


def keyed_reader(file: File, start: str) -> Callable[[File], Entries] | None:
    """None for a file that goes by its lines."""
    suffix, shown = format_suffix(file.local), format_shown(file, start)
    if shown in ("po", "mo"):
        return _of_gettext
    if shown == "xliff":
        return _of_xliff
    if suffix in (".json", ".arb") and is_one_object(start):
        return _of_json
    if suffix in (".xml", ".resx", ".resw") and re.search(r"<(resources|root)[\s>]", start):
        return _of_resources
    if (table := side_table(file)) and table.key:
        return lambda _: table.entries()
    if suffix in (".yml", ".yaml"):
        return _of_yaml
    return {".properties": _of_properties, ".strings": _of_apple, ".conllu": of_treebank}.get(
        suffix
    )


def numbered(entries: Entries, file: File) -> dict[tuple[str, int], str]:
    """A key that comes again is matched with its next use in the other file."""
    uses: dict[str, int] = {}
    texts = {}
    for key, text in entries:
        uses[key] = uses.get(key, 0) + 1
        texts[key, uses[key]] = text
        if len(texts) > MAX_MESSAGES:
            cause = f"at most {MAX_MESSAGES:,} texts are joined by their keys"
            raise InputError(
                f"{cause}; split the files, or give a sentence on each line", file.local
            )
    return texts


def of_treebank(file: File) -> Entries:
    """The sentences of CoNLL-U, as its comments give them."""
    found: dict[str, str] = {}
    for line in read_lines(file.local, file.encoding):
        if comment := _SENTENCE_COMMENT.fullmatch(line):
            found[comment[1]] = comment[2]
        elif line.startswith("1\t"):
            yield found.get("sent_id", "").strip(), found.get("text", "")
            found = {}


def _of_gettext(file: File) -> Entries:
    return load_catalog(file).texts()


def _of_xliff(file: File) -> Entries:
    segments = read_segments(file)
    is_translated = any(each.target for each in islice(read_segments(file), MAX_MESSAGES))
    return ((each.key, each.target if is_translated else each.source) for each in segments)


def _of_json(file: File) -> Entries:
    """Flutter's `@key` and the `description` beside a `message` are notes to translators."""
    texts = flattened(load_json(file), file.local)
    with_notes = {key.removesuffix("message") for key in texts if key.endswith(".message")}
    for key, text in texts.items():
        entry, mark, rest = key.partition(".")
        is_note = entry + mark in with_notes and re.match(r"description$|placeholders\.", rest)
        if not key.startswith("@") and not is_note:
            yield key, text


def _of_resources(file: File) -> Entries:
    """Android's, and .NET's."""
    for element in read_elements(file, "string", "plurals", "string-array", "data"):
        name = element.get("name", "")
        if element.tag == "data":
            if "type" not in element.attrib and "mimetype" not in element.attrib:
                yield name, text_of(element.find("value"))
        elif element.get("translatable") != "false":
            for item in element.findall("item") or [element]:
                text = re.sub(r'(?s)\A\s*"(.*)"\s*\Z', r"\1", text_of(item))
                if not text.startswith("@"):
                    yield f"{name} {item.get('quantity', '')}", _unescaped(text)


def _of_properties(file: File) -> Entries:
    for line in re.split(r"(?<!\\)\n|(?<=\\\\)\n", read_whole(file.local, file.encoding)):
        line = re.sub(r"\\\n[ \t]*", "", line).strip()
        if line and line[0] not in "#!" and (entry := _PROPERTY.fullmatch(line)):
            yield _unescaped(entry[1]), _unescaped(entry[2])


def _of_apple(file: File) -> Entries:
    text, at = read_whole(file.local, file.encoding), 0
    while at < len(text):
        if not (item := _APPLE_ITEM.match(text, at)):
            raise InputError('expected "key" = "text";', file.local, text.count("\n", 0, at) + 1)
        if item[3] is not None:
            yield _unescaped(item[1] or item[2] or ""), _unescaped(item[3])
        at = item.end()


def _of_yaml(file: File) -> Entries:
    """Rails puts all keys under the language's code. Aliases are never expanded."""
    try:
        texts = list(_yaml_texts(read_whole(file.local, file.encoding), file))
    except yaml.YAMLError as error:
        line = mark.line + 1 if (mark := getattr(error, "problem_mark", None)) else None
        cause = getattr(error, "problem", None) or "it has a control character"
        raise InputError(f"the YAML is faulty: {cause}", file.local, line) from None
    tops = {keys[0] for keys, _ in texts}
    start = len(tops) == 1 and tag_of_code(tops.pop()) is not None
    return ((".".join(keys[start:]), text) for keys, text in texts)


def _yaml_texts(content: str, file: File) -> Iterator[tuple[tuple[str, ...], str]]:
    places: list[str | int | None] = []  # A list's index, a mapping's key, or None before a key.
    for event in yaml.parse(content, yaml.SafeLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            places.append(None if isinstance(event, yaml.MappingStartEvent) else 0)
            if len(places) > MAX_DEPTH:
                raise InputError(f"the YAML is nested over {MAX_DEPTH} deep", file.local)
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            places.pop()
        elif not isinstance(event, yaml.NodeEvent):
            continue
        if places and places[-1] is None:
            places[-1] = getattr(event, "value", "")[:_MAX_KEY_CHARACTERS]
        elif places:
            if isinstance(event, yaml.ScalarEvent):
                yield tuple(map(str, places)), _whole_characters(event.value.replace("\0", " "))
            places[-1] = places[-1] + 1 if isinstance(places[-1], int) else None


def _unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        if escape[1]:
            return chr(int(escape[1], 16) or 32)
        return " " if escape[2] in "nrtf" else escape[2]

    return _whole_characters(_ESCAPE.sub(character, text))


def _whole_characters(text: str) -> str:
    """Escapes give a character beyond U+FFFF as its two halves."""
    return normalize(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
