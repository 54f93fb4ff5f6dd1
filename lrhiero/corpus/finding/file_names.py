"""What a file's name tells about it, by the customs of the field."""

import re
from pathlib import Path
from typing import Literal, NamedTuple

from lrhiero.config.languages import is_language_code
from lrhiero.corpus.reading.text import COMPRESSION_SUFFIXES

Role = Literal["train", "dev", "test"]
Kind = Literal["text", "bitext", "alignment", "labels", "lm", "unknown"]

SOURCE, TARGET = "source", "target"
"""What stands for the language of a file that is named by its side."""

_PART = re.compile(r"(?<![^\W_])[a-z]{2,3}(?:[-_](?:[A-Z]{2}|Han[st]))(?![^\W_])|[^\W_]+")
_SIDES = {
    SOURCE: re.compile(r"src|source"),
    TARGET: re.compile(r"tgt|trg|target|ref(erence)?s?[A-Z]?\d*"),
}
_ALIGNMENT = re.compile(r"align(ed|ments?)?|wa|a3|giza|gdfa|links|naacl", re.IGNORECASE)
_LABELS = re.compile(r"pars(ed|es)|trees?|conll[ux]?|ptb|mrg", re.IGNORECASE)
_DEV = re.compile(r"dev(?!test)|valid|tun(e|ing)|(?<![a-z])val(?![a-z])", re.IGNORECASE)
_TEST = re.compile(r"(?<!la)test|tst|(?<![a-z])eval", re.IGNORECASE)
_BITEXT_SUFFIXES = {"tsv", "csv", "tmx", "po", "mo", "xml"}
_LM_SUFFIXES = {"arpa", "binlm", "klm"}
_NO_LANGUAGES = {
    *("txt", "sgm", "tok", "lc", "tc", "raw", "bpe", "all", "new", "old", "big", "md", "py", "sh"),
    *("dev", "val", "tst", "src", "tgt", "trg", "ref", "lm", "log", "pdf", "zip", "tar", "yml"),
}


class NamedFile(NamedTuple):
    path: Path
    kind: Kind
    role: Role
    language: str | None
    group: str
    """The same for the files of one corpus or test set."""


def interpret_name(path: Path) -> NamedFile:
    """`newstest2014-deen-ref.en.sgm` is English text of the test set `newstest2014-deen`."""
    name = path.stem if path.suffix.lower() in COMPRESSION_SUFFIXES else path.name
    parts = [part for part in _PART.findall(name) if part not in ("txt", "sgm", "sgml")]
    role: Role = "dev" if _DEV.search(name) else "test" if _TEST.search(name) else "train"
    suffix = Path(name).suffix[1:].lower()

    kind: Kind
    language = None
    if suffix in _LM_SUFFIXES:
        kind = "lm"
    elif any(map(_LABELS.fullmatch, parts[1:])):
        kind = "labels"
        language, parts = _split_off_language([p for p in parts if not _LABELS.fullmatch(p)])
    elif suffix in _BITEXT_SUFFIXES:
        kind, parts = "bitext", parts[:-1]
    elif marks := [part for part in parts if _ALIGNMENT.fullmatch(part)]:
        kind = "alignment"
        parts.remove(marks[-1])
    else:
        language, parts = _split_off_language(parts)
        kind = "text" if language else "unknown"
    return NamedFile(path, kind, role, language, "-".join(parts))


def may_be_language(word: str) -> bool:
    return is_language_code(word) and word not in _NO_LANGUAGES


def _split_off_language(parts: list[str]) -> tuple[str | None, list[str]]:
    """The language or else the side, and the parts that the other side's name has too."""
    sides = [side for part in parts for side, mark in _SIDES.items() if mark.fullmatch(part)]
    rest = [part for part in parts if not any(mark.fullmatch(part) for mark in _SIDES.values())]
    if len(rest) > 1 and len(rest[-1]) == 1 and rest[-1].isdigit():
        rest.pop()  # The number of a reference, as in test.en.1.
    codes = [i for i, part in enumerate(rest) if may_be_language(part)]
    ends_in_code = bool(codes) and codes[-1] == len(rest) - 1
    if sides and (parts[-1] not in rest or not ends_in_code):
        return sides[-1], rest
    return (rest.pop(codes[-1]) if codes else None), rest
