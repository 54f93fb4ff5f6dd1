"""Where exported files and packed models go."""

import gzip
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from lrhiero.errors import InputError
from lrhiero.files import atomic_file

if TYPE_CHECKING:
    import pyarrow as pa

AnyPath = str | PathLike[str]


def as_paths(given: AnyPath | Iterable[AnyPath]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else list(map(Path, given))


def check_inputs(paths: Iterable[Path], output: Path) -> None:
    """Refuse, before any long work, a missing input and an output that would replace one."""
    for path in paths:
        if not path.exists():
            raise InputError("no such file", path)
        if path.is_file() and output.resolve() in (path.resolve(), *path.resolve().parents):
            raise InputError(f"the output would replace the input {path}", output)


def check_file(output: Path) -> None:
    if output.is_dir():
        raise InputError("this is a folder; name a file for the output", output)


def check_folder(output: Path, replaceable: Collection[str]) -> None:
    """A folder is replaced whole, so it may hold only the files of an earlier output."""
    if output.exists() and not output.is_dir():
        raise InputError("this is a file; name a folder for the output", output)
    for path in output.rglob("*"):
        if not path.is_dir() and (name := path.relative_to(output).as_posix()) not in replaceable:
            raise InputError(f"this folder holds {name}, which would be lost; name another", output)


@contextmanager
def text_writer(path: Path) -> Iterator[Callable[["pa.Array"], None]]:
    """A function that writes a column of whole lines. A name that ends in `.gz` compresses them."""
    from lrhiero.native.columns import from_strings

    with atomic_file(path) as partial, partial.open("wb") as file, ExitStack() as stack:
        write = file.write
        if path.suffix == ".gz":
            write = stack.enter_context(gzip.GzipFile("", "wb", 1, file, mtime=0)).write

        def write_column(lines: "pa.Array") -> None:
            offsets, text = from_strings(lines)
            write(text[offsets[0] : offsets[-1]].data)

        yield write_column
