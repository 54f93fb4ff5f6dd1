"""What a file's name tells about it, by the customs of the field."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from lrhiero.config.languages import base_language, is_language_code
from lrhiero.corpus.languages.codes import is_widespread, standard_tag, tag_of_code, tag_of_name
from lrhiero.corpus.reading.compression import without_compression

Role = Literal["train", "dev", "test"]
Kind = Literal["text", "bitext", "catalog", "alignment", "labels", "lm", "unknown"]

SOURCE, TARGET = "source", "target"
"""What stands for the language of a file that is named by its side."""

_PART = re.compile(
    r"(?<![^\W_])(?:[a-z]{2,3}[-_](?:[A-Z]{2}|[A-Z][a-z]{3}|419)"
    r"|zh[-_](?:cn|tw|hk|han[st])|pt[-_]br|en[-_](?:us|gb))(?![^\W_])|[^\W_]+"
)
_SIDES = {
    SOURCE: re.compile(r"src|[Ss]ource"),
    TARGET: re.compile(r"tgt|trg|[Tt]arget|ref(erence)?s?[A-Z]?\d*"),
}
_ALIGNMENT = re.compile(r"align(ed|ments?)?|wa|a3|giza|gdfa|links|naacl", re.IGNORECASE)
_LABELS = re.compile(r"pars(ed|es)|trees?|conll[ux]?|ptb|mrg", re.IGNORECASE)
_PROCESSING = {"tok", "tokenized", "lc", "tc", "true", "clean", "norm", "lower", "raw"}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_]+")
_OF_A_SET = r"(news(discuss|sys)?|wmt|iwslt|nc|ted|flores|general|medline|my)?"
_ROLES: dict[Role, re.Pattern[str]] = {
    "train": re.compile(r"train(ing)?(set|data)?"),
    "dev": re.compile(rf"{_OF_A_SET}(dev(el)?|val(id(ation)?)?|tun(e|ing))(set|data)?"),
    "test": re.compile(rf"{_OF_A_SET}((dev)?test(s|ing)?|tst|eval(uation)?)(set|data|suite)?"),
}
_KIND_OF_SUFFIX: dict[str, Kind] = {
    **dict.fromkeys(("tsv", "csv", "tmx", "po", "mo", "xlf", "xliff", "sdlxliff"), "bitext"),
    **dict.fromkeys(("mqxliff", "jsonl", "ndjson", "parquet", "xlsx", "xlsm", "ods"), "bitext"),
    **dict.fromkeys(("xml", "json", "arb", "properties", "strings", "resx"), "catalog"),
    **dict.fromkeys(("yml", "yaml"), "catalog"),
    **dict.fromkeys(("arpa", "binlm", "klm"), "lm"),
}
_NO_LANGUAGES = {
    *("txt", "sgm", "tok", "lc", "tc", "raw", "bpe", "all", "new", "old", "big", "md", "py", "sh"),
    *("dev", "val", "tst", "src", "tgt", "trg", "ref", "lm", "log", "pdf", "zip", "tar", "yml"),
    *("ids", "idx", "key", "url", "bak", "tmp", "out", "bin", "tgz", "pot", "doc", "xls", "dvc"),
}
_NO_DATA = re.compile(
    r"(.*/)?((\.[^./]|__MACOSX/|~\$).*|(README|LICEN[CS]E|COPYING|CITATION)\b[^/]*"
    r"|(SOURCE|INFO)(\.txt)?"
    r"|(?i:(readme|licen[cs]e|changelog|_about)(\.txt)?|[^/]*\.schema\.json"
    r"|[^/]*\.(ya?ml|md|py[ci]?|sh|log|toml|cff|md5|sha256|[cm]?js|[jt]sx|s?css|map|vue|[ch](pp)?"
    r"|cc|go|rb|php|java|ini|cfg|lock|png|jpe?g|gif|svg|ico|woff2?|ttf)|Thumbs\.db|desktop\.ini))",
    re.DOTALL,
)
_YAML_CATALOG = re.compile(r"(?:.*/)?(?:\w+\.)*([a-z]{2}(?:[-_][A-Z]\w+)?)\.ya?ml")
_LANGUAGE_FOLDER = re.compile(r"(values)-(\w+)(?:-r([A-Z]{2}))?|(.+)\.(lproj)")
_FOLDERS_SEARCHED = 4


class NamedFile(NamedTuple):
    path: Path
    kind: Kind
    role: Role
    language: str | None
    """A code, `SOURCE` or `TARGET`."""
    name: str
    """Without the language, so the same for the files of one corpus or test set."""
    folder: Path
    """Likewise: `locale/LC_MESSAGES` for `locale/de/LC_MESSAGES`."""

    @property
    def group(self) -> tuple[Path, str]:
        return self.folder, self.name

    @property
    def stem(self) -> str:
        """The same for a corpus, its links and its parses, however they were prepared."""
        parts = self.name.split("-")
        return "-".join(p for p in parts if p not in _PROCESSING and not known_language(p))


def interpret_names(paths: Sequence[Path]) -> list[NamedFile]:
    """`newstest2014-deen-ref.en.sgm` is English text of the test set `newstest2014-deen`.

    Of the words of a name that could be its language, that counts in which a partner differs.
    """
    has_folders = len({path.parent for path in paths}) > 1
    readings = [list(_readings(path, has_folders)) for path in paths]
    languages = defaultdict(set)
    for file in (file for each in readings for file in each if file.language):
        languages[file.group].add(file.language)
    return [
        next((file for file in each if file.language and len(languages[file.group]) > 1), None)
        or _likeliest(each)
        for each in readings
    ]


def is_no_data(name: str) -> bool:
    """Notes, licences, programs, settings and hidden files."""
    if (catalog := _YAML_CATALOG.fullmatch(name)) and known_language(catalog[1]):
        return False
    return _NO_DATA.fullmatch(name) is not None


def known_language(word: str) -> str | None:
    """The code for the name or the code of a widespread language."""
    if word in _NO_LANGUAGES or word.isdigit():
        return None
    if len(base_language(word)) > 3:
        return tag_of_name(word.replace("_", " "))
    if not is_widespread(word):
        return None
    return as_in_a_config(word) if is_language_code(word) else tag_of_code(word)


def as_in_a_config(language: str) -> str:
    """Codes of two letters keep their spelling, and others get the standard one."""
    is_plain = len(base_language(language)) == 2 and "@" not in language
    return language if is_plain else standard_tag(language) or language


def role_in(name: str) -> Role | None:
    """By whole words, so `devices` and `contest` have none. Of several, the last counts."""
    words = [word.lower() for word in _WORD.findall(name)]
    if re.match(r"development(\.|$)", name, re.IGNORECASE):
        return "dev"
    roles = [role for word in words for role, mark in _ROLES.items() if mark.fullmatch(word)]
    return roles[-1] if roles else None


def language_of_folder(name: str) -> tuple[str | None, str]:
    """With the rest of its name, as in Android's `values-de` and Apple's `de.lproj`."""
    if found := _LANGUAGE_FOLDER.fullmatch(name):
        code = found[4] or "-".join(filter(None, found.group(2, 3)))
        return known_language(code), found[1] or found[5]
    return known_language(name), ""


def _readings(path: Path, has_folders: bool) -> Iterator[NamedFile]:
    """The likelier first. The last has no language."""
    name = without_compression(path.name)
    parts = [part for part in _parts(name) if part not in ("txt", "sgm", "sgml")]
    role = role_in(name)
    if not role and has_folders and _WORD.fullmatch(path.parent.name):
        role = role_in(path.parent.name)
    kind = _KIND_OF_SUFFIX.get(Path(name).suffix[1:].lower())
    if kind != "lm" and any(map(_LABELS.fullmatch, parts[1:])):
        kind, parts = "labels", [part for part in parts if not _LABELS.fullmatch(part)]
    elif kind:
        parts = parts[:-1]
    elif (marks := list(filter(_ALIGNMENT.fullmatch, parts))) and (
        parts[-1] in marks or not known_language(parts[-1])  # `news.aligned.de` is text.
    ):
        kind = "alignment"
        parts.remove(marks[-1])

    rest = [part for part in parts if not _side(part)]
    if len(rest) > 1 and len(rest[-1]) == 1 and rest[-1].isdigit():
        rest.pop()  # The number of a reference, as in test.en.1.
    plain = NamedFile(path, kind or "unknown", role or "train", None, "-".join(rest), path.parent)
    if kind not in ("alignment", "lm"):
        named = plain._replace(kind=kind or "text")
        for language, others in _languages_in(parts, rest):
            yield named._replace(language=language, name="-".join(others))
        for language, folder in _languages_of_folders(path.parent):
            yield named._replace(language=language, folder=folder)
    yield plain


def _likeliest(readings: list[NamedFile]) -> NamedFile:
    """For a file without a partner."""
    for file in readings:
        name, language = without_compression(file.path.name), file.language or ""
        is_in_name = file.folder == file.path.parent
        if is_in_name and (language in _SIDES or name.endswith(f".{language}")):
            return file
        is_catalog = file.kind == "catalog" or name.endswith((".po", ".mo"))
        if known_language(language) and (is_in_name or is_catalog):
            return file
    return readings[-1]


def _parts(name: str) -> Iterator[str]:
    for part in _PART.findall(name):
        is_no_script = re.search(r"[-_][A-Z][a-z]", part) and not tag_of_code(part)
        yield from re.split("[-_]", part) if is_no_script else [part]


def _side(part: str) -> str | None:
    return next((side for side, mark in _SIDES.items() if mark.fullmatch(part)), None)


def _languages_in(parts: list[str], rest: list[str]) -> list[tuple[str, list[str]]]:
    """Each with the parts that the other side's name would have too."""
    found = []
    for index in reversed(range(len(rest))):
        word = rest[index]
        is_code = is_language_code(word) and word not in _NO_LANGUAGES
        if language := known_language(word) or (is_code and as_in_a_config(word)):
            found.append((language, rest[:index] + rest[index + 1 :]))
    sides = [(side, rest) for side in map(_side, parts) if side][-1:]
    if found and parts[-1] in rest and found[0][1] == rest[:-1]:
        return found[:1] if known_language(rest[-1]) else found + sides
    return sides + found


def _languages_of_folders(folder: Path) -> Iterator[tuple[str, Path]]:
    for above in [folder, *folder.parents][:_FOLDERS_SEARCHED]:
        language, rest = language_of_folder(above.name)
        if language:
            yield language, above.parent / rest / folder.relative_to(above)
