"""The word links and the parses that go with a corpus."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from lrhiero.config.inputs import AlignmentFile
from lrhiero.corpus.finding.candidates import Candidate
from lrhiero.corpus.finding.contents import Content
from lrhiero.corpus.languages.codes import closest_language
from lrhiero.corpus.reading.file_names import SOURCE
from lrhiero.corpus.reading.formats.alignments import read_alignments
from lrhiero.errors import InputError

_SAMPLE_LINES = 200
_ENOUGH_LINES = 10


def find_labels(candidate: Candidate, contents: Sequence[Content], language: str) -> Path | None:
    """Parses of the source side."""
    file = candidate.first.file
    found = [
        other.file
        for other in contents
        if other.file.kind == "labels"
        and (other.file.role, other.file.stem) == (file.role, file.stem)
        and closest_language(other.file.language or SOURCE, (language, SOURCE))
    ]
    found = [other for other in found if other.group == file.group] or found
    return found[0].path if found else None


def find_alignment(
    candidate: Candidate,
    corpora: Sequence[Candidate],
    contents: Sequence[Content],
    encoding: str | None,
) -> Any:
    """The corpus's `alignment`, unless it has none, or several that are not two directions."""
    file, folder = candidate.first.file, candidate.first.path.parent
    links = [other.file for other in contents if other.file.kind == "alignment"]
    links = [other for other in links if other.path.parent == folder] or links * (len(corpora) == 1)
    found = [other for other in links if _base(other.path) == _base(file.path)]
    found = found or [other for other in links if file.stem and other.stem == file.stem]
    if sum(corpus.first.path.parent == folder for corpus in corpora) == 1:
        found = found or [other for other in links if other.role in ("train", file.role)]
    found = [other for other in found if other.group == file.group] or found
    if len(found) == 2 and all(_is_giza(other.path, encoding) for other in found):
        return [other.path for other in found]
    if len(found) != 1:
        return None
    path = found[0].path
    return {"path": path, "first_index": 1} if _counts_from_one(path, encoding) else path


def _base(path: Path) -> Path:
    return path.with_name(path.name.removesuffix(".gz").rpartition(".")[0] or path.name)


def _is_giza(path: Path, encoding: str | None) -> bool:
    """Only its words tell which direction a file has."""
    with suppress(InputError):
        return any(
            each.sentences for each in islice(read_alignments(AlignmentFile.at(path, encoding)), 1)
        )
    return False


def _counts_from_one(path: Path, encoding: str | None) -> bool:
    with suppress(InputError):  # `lrhiero check` reports it, together with all else.
        sample = list(
            islice(filter(None, read_alignments(AlignmentFile.at(path, encoding))), _SAMPLE_LINES)
        )
        is_default = all(each.first_index == 0 for each in sample)
        has_zero = any(0 in link for each in sample for link in each.links)
        return len(sample) >= _ENOUGH_LINES and is_default and not has_zero
    return False
