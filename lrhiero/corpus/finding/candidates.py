"""Files that belong together as one corpus or test set, and their entry in a config."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, permutations
from typing import Any

from lrhiero.config.inputs import BitextFile
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.finding.contents import Content, Side
from lrhiero.corpus.languages.codes import closest_language, plain_language
from lrhiero.corpus.reading.file_names import SOURCE, TARGET, Role
from lrhiero.corpus.reading.formats.bitext import read_bitext
from lrhiero.corpus.reading.formats.sheets import read_tables
from lrhiero.corpus.reading.formats.sides import read_side
from lrhiero.corpus.reading.text import format_suffix
from lrhiero.errors import InputError

Languages = tuple[str, str]
UNKNOWN: Languages = (UNDETERMINED, UNDETERMINED)

_ROWS_COMPARED = 20
_CONTRADICTION = 100
_MOST = 0.8


@dataclass(eq=False)
class Candidate:
    """One bitext, or the files of one language each that share a name."""

    contents: list[Content]
    role: Role
    is_ordered: bool = False
    """Whether the first file is the source, whatever its language."""

    @property
    def first(self) -> Content:
        return self.contents[0]

    @property
    def is_bitext(self) -> bool:
        return self.first.file.kind == "bitext"

    @property
    def is_catalog(self) -> bool:
        return self.first.file.kind == "catalog" or self.first.is_gettext

    @property
    def sides(self) -> list[Side]:
        return [side for content in self.contents for side in content.sides]

    def languages(self) -> list[str]:
        """Those that are known."""
        return list(dict.fromkeys(side.language for side in self.sides if side.language))

    def direction(self) -> Languages | None:
        """The one that the files give themselves, if they do."""
        marked = [[side for side in self.sides if side.declared == end] for end in (SOURCE, TARGET)]
        if all(marked):
            return _known(marked[0][0], marked[1][0])
        if self.is_bitext or self.is_ordered:
            known = [side for side in self.sides if side.language]
            found = _known(*(known if len(known) > 1 else self.sides)[:2])
            is_named = all(side.declared for side in known[:2])
            # The keys of a record have no order.
            has_no_order = is_named and self.first.format in ("json", "parquet")
            return into_english(*found) if found and has_no_order else found
        return None

    def pick(self, languages: Languages) -> tuple[Side, Side] | None:
        """The sides for a source and a target. A language that was only detected may be wrong."""
        sides = self.sides
        if len(sides) > 2:  # Each language needs only its closest, and those without a name.
            declared = [str(side.declared) for side in sides]
            wanted = {closest_language(language, declared) for language in languages}
            near = [side for side in sides if side.declared in (*wanted, None, SOURCE, TARGET)]
            sides = sides[:2] if languages == UNKNOWN and self.is_bitext else near[:12]

        def score(pair: tuple[Side, Side]) -> float:
            return sum(map(_agreement, pair, languages, (SOURCE, TARGET)))

        best = max(permutations(sides, 2), key=score, default=None)
        return best if best and score(best) > -_CONTRADICTION / 2 else None

    def is_doubtful(self, languages: Languages) -> bool:
        """Whether the text seems to be in other languages, though nothing names them."""
        sides = self.pick(languages)
        return not sides or any(map(Side.is_clearly_not, sides, languages))

    def entry(self, languages: Languages, encoding: str | None) -> dict[str, Any] | None:
        """With Paths where the config has files."""
        if not (sides := self.pick(languages)):
            return None
        if self.is_bitext:
            columns = self._columns_to_name(sides, languages, encoding)
            return {
                "bitext": {"path": self.first.path, "columns": columns}
                if columns
                else self.first.path
            }
        source, target = (next(c for c in self.contents if c.sides[0] is side) for side in sides)
        if self.role == "train":
            return {"source": source.path, "target": target.path}
        alike = [
            c for c in self.contents if c.sides[0].declared == sides[1].declared and c is not source
        ]
        return {"source": source.path, "references": [content.path for content in alike]}

    def _columns_to_name(
        self, sides: tuple[Side, Side], languages: Languages, encoding: str | None
    ) -> list[int] | None:
        """None if the reader finds them by itself."""
        columns = [side.column for side in sides if side.column]
        if len(columns) < 2:
            return None
        file = BitextFile.at(self.first.path, encoding)
        with suppress(InputError):
            if self.first.format in ("po", "mo", "xliff"):
                found, wanted = (
                    list(islice(read_bitext(each, languages), _ROWS_COMPARED))
                    for each in (file, file.model_copy(update={"columns": tuple(columns)}))
                )
                return None if found == wanted else columns
            table = next(read_tables(file, self.first.format or "tsv", languages))
            if table.languages_in_cells() or list(table.choose()) == columns:
                return None if table.titles or table.width == 2 else columns
        return columns


def into_english(first: str, second: str) -> Languages:
    return (second, first) if plain_language(first) == "en" else (first, second)


def group_candidates(contents: Sequence[Content], wanted: Languages | None) -> list[Candidate]:
    groups: defaultdict[object, list[Content]] = defaultdict(list)
    for content in _with_catalogs_to_join(contents, wanted):
        file = content.file
        if file.kind == "bitext":
            groups[file.path].append(content)
        elif content.sides and file.kind != "labels":
            is_nameless = file.kind == "text" and not file.language
            form = format_suffix(file.path) if file.kind == "catalog" else ""
            groups[file.path if is_nameless else (file.role, file.group, form)].append(content)
    # `a/train.de` and `b/train.en` belong together, if neither has a partner nearer by.
    merged: defaultdict[object, list[Content]] = defaultdict(list)
    for key, members in groups.items():
        file = members[0].file
        is_alone = len(members) == 1 and file.kind == "text" and file.language
        merged[(file.role, file.name) if is_alone else key].extend(members)
    return [Candidate(members, members[0].file.role) for members in merged.values()]


def pair_by_content(candidates: list[Candidate], encoding: str | None) -> list[Candidate]:
    """Lone files are a corpus if just two have as many lines, and their languages differ."""
    by_length = defaultdict(list)
    for candidate in candidates:
        if len(candidate.sides) == 1 and candidate.first.file.kind == "text":
            with suppress(InputError):
                lines = read_side(BitextFile.at(candidate.first.path, encoding))
                last = max((n for n, line in enumerate(lines) if line.strip()), default=0)
                by_length[candidate.role, last].append(candidate)
    for (role, _), found in by_length.items():
        joined = Candidate([each.first for each in found], role)
        if len(found) == 2 and len(set(map(plain_language, joined.languages()))) == 2:
            candidates = [each for each in candidates if each not in found] + [joined]
    return candidates


def _with_catalogs_to_join(contents: Sequence[Content], wanted: Languages | None) -> list[Content]:
    """Gettext's ids are no side if their language is not wanted, or its catalog rewords them."""
    reworded = {
        content.file.group: content.changed_messages
        for content in contents
        if content.is_gettext and content.file.kind == "catalog"
        if plain_language(content.sides[0].language or "") == "en"
    }

    def is_joined(content: Content) -> bool:
        if not content.is_gettext or content.file.kind != "bitext":
            return False
        if wanted and content.sides[1].declared not in [*map(plain_language, wanted)]:
            return True
        return reworded.get(content.file.group, 0) > _MOST * content.changed_messages

    return [content.as_catalog() if is_joined(content) else content for content in contents]


def _known(source: Side, target: Side) -> Languages | None:
    if source.language and target.language and source.language != target.language:
        return source.language, target.language
    return None


def _agreement(side: Side, language: str, end: str) -> float:
    if side.declared not in (None, SOURCE, TARGET):
        if language == UNDETERMINED:
            return 0
        if side.is_clearly_not(language):
            return -_CONTRADICTION
        return 4 + (side.declared == language)
    by_name = 0 if side.declared is None else 1 if side.declared == end else -1
    return by_name + 2.5 * (language != UNDETERMINED and side.detected == plain_language(language))
