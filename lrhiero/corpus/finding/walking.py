"""The files under the paths that `lrhiero init` is given, those in archives too."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from lrhiero.config.inputs import DOWNLOADS, File
from lrhiero.config.languages import languages_in
from lrhiero.corpus.reading.archives import MemberPath, data_members, name_a_member
from lrhiero.corpus.reading.file_names import is_no_data, language_of_folder, role_in
from lrhiero.corpus.reading.formats.bitext import is_bundle
from lrhiero.corpus.reading.signatures import why_missing
from lrhiero.errors import InputError

MAX_FILES = 20_000

_MAX_DEPTH = 12
_NOT_SEARCHED = {"results", "reports", DOWNLOADS.name, "node_modules", "__pycache__", "__MACOSX"}


def find_files(
    paths: Sequence[Path], everywhere: bool, faults: dict[Path, str], passed_over: list[Path]
) -> list[Path]:
    """Unless `everywhere`, only folders named for a pair, a language or a set are entered.

    `faults` gets the cause for each file or folder that cannot be opened, and
    `passed_over` the files that are no data by their names.
    """
    for path in paths:
        if not path.exists():
            raise InputError(why_missing(path), path)
    walk = _Walk(everywhere, faults)
    found = (file for path in paths for file in walk.files(path, 0))
    files = list(dict.fromkeys(islice(found, MAX_FILES + 1)))
    passed_over += walk.passed_over
    if len(files) > MAX_FILES:
        cause = f"there are over {MAX_FILES:,} files; name the folders that hold the text"
        raise InputError(cause, ", ".join(map(str, paths)))
    unpacked = {(file.parent.name, file.name) for file in files if not isinstance(file, MemberPath)}
    for file in files:
        if isinstance(file, MemberPath) and not unpacked.isdisjoint(_places(file)):
            faults[file] = "it is unpacked already"
    return [file for file in files if file not in faults]


def _places(member: MemberPath) -> Iterator[tuple[str, str]]:
    """The folders and the name that unpacking would give it."""
    folders = (member.archive.parent.name, member.archive.stem, member.archive.name.split(".")[0])
    return ((folder, member.name) for folder in (member.parent.name, *folders))


def describe_fault(error: InputError, path: Path) -> str:
    """Without the file's name, and with the option that stands for a config's setting."""
    cause = str(error).removeprefix(str(path)).lstrip(":, ")
    return cause.replace("the `encoding` setting", "--encoding").replace(
        "its `encoding`", "--encoding"
    )


class _Walk:
    def __init__(self, everywhere: bool, faults: dict[Path, str]) -> None:
        self._everywhere, self._faults = everywhere, faults
        self._entered: set[Path] = set()
        self.passed_over: list[Path] = []

    def files(self, path: Path, depth: int, is_of_a_language: bool = False) -> Iterator[Path]:
        try:
            if path.is_dir():
                yield from self._in_folder(path, depth, is_of_a_language)
            elif is_bundle(File.at(path)):
                if not (members := data_members(path)):
                    raise name_a_member(path, members)
                yield from members
            else:
                yield path
        except InputError as error:
            self._faults[path] = describe_fault(error, path)
        except OSError as error:
            self._faults[path] = f"it cannot be read: {error.strerror}"

    def _in_folder(self, folder: Path, depth: int, is_of_a_language: bool) -> Iterator[Path]:
        if folder.resolve() in self._entered:
            return
        self._entered.add(folder.resolve())
        for entry in sorted(folder.iterdir()):
            if entry.is_dir():
                of_a_language = is_of_a_language or bool(language_of_folder(entry.name)[0])
                if depth < _MAX_DEPTH and self._enters(entry, of_a_language):
                    yield from self.files(entry, depth + 1, of_a_language)
            elif is_no_data(entry.name):
                self.passed_over += [entry] * (not entry.name.startswith("."))
            elif entry.is_file() or not entry.exists():
                yield from self.files(entry, depth)

    def _enters(self, folder: Path, is_of_a_language: bool) -> bool:
        name = folder.name
        if name.startswith(".") or name in _NOT_SEARCHED or (folder / "pyvenv.cfg").exists():
            return False
        is_of_a_set = name.isalpha() and role_in(name)
        is_named = languages_in(name) or is_of_a_set or name in ("values", "Base.lproj")
        return bool(self._everywhere or is_of_a_language or is_named)
