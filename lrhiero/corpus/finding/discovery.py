"""Working out a language pair's settings from a heap of files, for `lrhiero init`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from lrhiero.config.inputs import BitextFile
from lrhiero.config.languages import UNDETERMINED, closest_language, languages_in
from lrhiero.corpus.finding.file_names import (
    SOURCE,
    TARGET,
    NamedFile,
    interpret_name,
    may_be_language,
)
from lrhiero.corpus.preparing.tokenizer import looks_tokenized
from lrhiero.corpus.reading.formats.bitext import bitext_languages, read_bitext
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

_SAMPLE_LINES = 1000
_NOT_DATA = re.compile(r"\..*|(README|LICEN[CS]E|COPYING|SOURCE)\b.*|.*\.(ya?ml|json|md|py|sh|log)")


@dataclass
class FoundPair:
    """Its files are Paths in the shape that a config gives them."""

    languages: tuple[str, str]
    tokenized: bool = False
    train: list[dict[str, Any]] = field(default_factory=list)
    dev: dict[str, Any] | None = None
    test: dict[str, Any] | None = None
    extra_tests: dict[str, dict[str, Any]] = field(default_factory=dict)
    monolingual: list[Path] = field(default_factory=list)
    lm: Path | None = None
    unused: list[Path] = field(default_factory=list)


def discover_pairs(
    paths: Sequence[Path], languages: tuple[str, str] | None = None, encoding: str | None = None
) -> list[FoundPair]:
    """A pair for each folder named like `de-en`, and one for all the other files together."""
    heaps: defaultdict[Path | None, list[Path]] = defaultdict(list)
    for file in dict.fromkeys(_files(paths)):
        folder = file.absolute().parent
        heaps[folder if languages_in(folder.name) else None].append(file)
    pairs = [_discover_pair(files, languages, encoding) for files in heaps.values()]
    if len(paths) == 2 and all(map(Path.is_file, paths)) and not any(p.train for p in pairs):
        # Two files whose names tell nothing are the source and the target.
        pair = FoundPair(languages or (UNDETERMINED, UNDETERMINED))
        pair.train.append({"source": paths[0], "target": paths[1]})
        pair.tokenized = _is_tokenized(pair.train[0], pair.languages, encoding)
        return [pair]
    if not any(pair.train for pair in pairs):
        raise InputError(
            "found no text to train on; give a source and a target file, "
            "or one file with both: TSV, CSV, `source ||| target`, TMX, .po or .mo",
            ", ".join(map(str, paths)),
        )
    return [pair for pair in pairs if pair.train]


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            for entry in sorted(path.iterdir()):
                if entry.is_dir() and languages_in(entry.name):
                    yield from _files([entry])
                elif entry.is_file() and not _NOT_DATA.fullmatch(entry.name):
                    yield entry
        elif path.exists():
            yield path
        else:
            raise InputError("no such file", path)


def _discover_pair(
    paths: list[Path], languages: tuple[str, str] | None, encoding: str | None
) -> FoundPair:
    files = _recognize_bitexts([interpret_name(path) for path in paths], encoding)
    pair = FoundPair(languages or _find_languages(files, encoding))
    groups = defaultdict(list)
    for file in files:
        groups[file.role, file.group, file.path if file.kind == "bitext" else None].append(file)
    for (role, name, _), members in groups.items():
        _add_group(pair, role, name, members)

    alignments = [file.path for file in files if file.kind == "alignment" and file.role == "train"]
    for corpus in pair.train:
        group = interpret_name(corpus.get("source") or corpus["bitext"]).group
        own = [
            path
            for path in alignments
            if len(pair.train) == 1 or interpret_name(path).group == group
        ]
        if len(own) == 1:
            corpus["alignment"] = own[0]
    pair.lm = next(
        (file.path for file in files if file.kind == "lm" and not pair.monolingual), None
    )
    pair.tokenized = any(_is_tokenized(corpus, pair.languages, encoding) for corpus in pair.train)
    used = set(_paths_in(vars(pair)))
    pair.unused = [path for path in paths if path not in used]
    return pair


def _recognize_bitexts(files: list[NamedFile], encoding: str | None) -> list[NamedFile]:
    """A file that has no partner may hold both sides, whatever its name."""
    sizes = Counter(file.group for file in files if file.kind == "text")
    recognized = []
    for file in files:
        if file.kind == "unknown" or (file.kind == "text" and sizes[file.group] == 1):
            with suppress(InputError):
                if _sample(BitextFile(path=file.path, encoding=encoding), (UNDETERMINED,) * 2):
                    file = file._replace(kind="bitext", language=None, group=file.path.name)
        recognized.append(file)
    return recognized


def _find_languages(files: list[NamedFile], encoding: str | None) -> tuple[str, str]:
    """As a folder or a file names them; else into English; else in the order of the files."""
    of_sides = Counter(
        f.language for f in files if f.language and f.language not in (SOURCE, TARGET)
    )
    found = [language for language, _ in of_sides.most_common()]
    for file in files:
        for name in (file.path.absolute().parent.name, *file.path.name.split(".")):
            named = languages_in(name)
            if not named or not all(map(may_be_language, named)):
                continue
            if len(found) < 2 or set(named) <= set(found):
                return named
    if len(found) > 2 and of_sides[found[1]] == of_sides[found[2]]:
        raise InputError(f"the files are in {', '.join(found)}: choose two with --languages")
    if len(found) >= 2:
        return (found[1], "en") if found[0] == "en" else (found[0], found[1])
    for file in files:
        if file.kind == "bitext":
            declared = bitext_languages(BitextFile(path=file.path, encoding=encoding))
            if len(declared) >= 2 and not {"src", "tgt", "trg"} & set(declared):
                return declared[0], declared[1]
    return UNDETERMINED, UNDETERMINED


def _add_group(pair: FoundPair, role: str, name: str, members: list[NamedFile]) -> None:
    def files_of(kind: str, *languages: str) -> list[Path]:
        return [
            file.path
            for file in members
            if file.kind == kind and closest_language(file.language or SOURCE, languages)
        ]

    sources = files_of("text", pair.languages[0], SOURCE)
    targets = files_of("text", pair.languages[1], TARGET)
    text: dict[str, Any]
    if members[0].kind == "bitext":
        text = {"bitext": members[0].path}
    elif sources and targets and role == "train":
        text = {"source": sources[0], "target": targets[0]}
    elif sources and targets:
        text = {"source": sources[0], "references": targets}
    else:
        pair.monolingual += targets if role == "train" else []
        return
    if labels := files_of("labels", pair.languages[0], SOURCE):
        text["labels"] = labels[0]

    if role == "train":
        pair.train.append(text)
    elif role == "dev" and not pair.dev:
        pair.dev = text
    elif role == "test" and not pair.test:
        pair.test = text
    else:
        name = re.sub(r"\W", "-", name)
        is_taken = name in ("dev", "test", *pair.extra_tests)
        pair.extra_tests[f"{name}-{len(pair.extra_tests) + 2}" if is_taken else name] = text


def _is_tokenized(corpus: dict[str, Any], languages: tuple[str, str], encoding: str | None) -> bool:
    if "alignment" in corpus:
        return True
    with suppress(InputError):  # `lrhiero check` reports it, together with all else.
        if "bitext" in corpus:
            lines = _sample(BitextFile(path=corpus["bitext"], encoding=encoding), languages)
        else:
            lines = list(islice(read_lines(corpus["target"], encoding), _SAMPLE_LINES))
        return bool(looks_tokenized(lines))
    return False


def _sample(file: BitextFile, languages: tuple[str, str]) -> list[str]:
    return [row[1] for row in islice(read_bitext(file, languages), _SAMPLE_LINES)]


def _paths_in(value: object) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _paths_in(item)
