"""Working out the settings of language pairs from the files that are given to `lrhiero init`."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lrhiero.config.languages import languages_in
from lrhiero.corpus.finding.candidates import Languages
from lrhiero.corpus.finding.heap import FoundPair, Heap
from lrhiero.corpus.finding.walking import find_files
from lrhiero.errors import InputError

_MOST_PASSED_OVER = 20
_NO_DATA = "by its name it is a note, a setting or a program; to try it, name it on its own"


class Discovery(NamedTuple):
    pairs: list[FoundPair]
    unused: dict[Path, str]
    """With the reason."""


def discover_pairs(
    paths: Sequence[Path], languages: Languages | None = None, encoding: str | None = None
) -> Discovery:
    """Other folders than those of pairs, languages and sets are searched only if need be."""
    search = near = _Search(paths, everywhere=False)
    near.look_into_files(languages, encoding)
    if found := near.discovery(Heap.pairs) or near.discovery(Heap.pairs_by_content):
        return found
    if (far := _Search(paths, everywhere=True)).has_more_than(near):
        search = far
        far.look_into_files(languages, encoding)
        found = far.discovery(Heap.pairs) or far.discovery(Heap.pairs_by_content)
    if not found and not search.faults:  # A file that cannot be opened may be the training text.
        found = search.discovery(Heap.pairs_of_a_lone_set)
    if found:
        return found
    reasons = search.unused([]) | dict.fromkeys(search.passed_over[:_MOST_PASSED_OVER], _NO_DATA)
    raise InputError(
        "found no text to train on; give a source and a target file, or one file with both, "
        "such as TSV, CSV, a workbook, JSON lines, Parquet, TMX, XLIFF or a gettext catalog"
        + "".join(f"\n  {path}: {reason}" for path, reason in reasons.items()),
        ", ".join(map(str, paths)),
    )


class _Search:
    def __init__(self, paths: Sequence[Path], everywhere: bool) -> None:
        self.faults: dict[Path, str] = {}
        self.passed_over: list[Path] = []
        self.files = find_files(paths, everywhere, self.faults, self.passed_over)
        self._is_couple = len(paths) == 2 and self.files == list(paths)
        self._heaps: list[Heap] = []

    def has_more_than(self, other: "_Search") -> bool:
        return len(self.files) + len(self.faults) > len(other.files) + len(other.faults)

    def look_into_files(self, languages: Languages | None, encoding: str | None) -> None:
        heaps = _by_pair_folder(self.files)
        self._heaps = [Heap(files, languages, encoding, self._is_couple) for files in heaps]

    def discovery(self, find: Callable[[Heap], list[FoundPair]]) -> Discovery | None:
        pairs = [pair for heap in self._heaps for pair in find(heap)]
        return Discovery(pairs, self.unused(pairs)) if pairs else None

    def unused(self, pairs: list[FoundPair]) -> dict[Path, str]:
        used = set(_paths_in([vars(pair) for pair in pairs]))
        reasons = [item for heap in self._heaps for item in heap.reasons(used).items()]
        return dict(sorted([*self.faults.items(), *reasons]))


def _by_pair_folder(files: Sequence[Path]) -> Iterator[list[Path]]:
    """Each folder named like `de-en` has its own pairs."""
    heaps: defaultdict[Path | None, list[Path]] = defaultdict(list)
    for file in files:
        folder = file.absolute().parent
        heaps[folder if _names_two_languages(folder.name) else None].append(file)
    return iter(heaps.values())


def _names_two_languages(name: str) -> bool:
    """`en-de` could also be English in Germany, but `pt_br` and `en-us` are no pairs."""
    return bool(languages_in(name)) and not re.fullmatch(r"pt.br|zh.(cn|tw|hk)|en.(us|gb)", name)


def _paths_in(value: object) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _paths_in(item)
