"""Writing a translation, so that nobody's work is lost under it."""

import gzip
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from lrhiero.corpus.reading.compression import without_compression
from lrhiero.corpus.reading.verbatim import read_content
from lrhiero.documents.formats.document import Document
from lrhiero.errors import InputError
from lrhiero.exchange.outputs import check_file
from lrhiero.files import atomic_file


def check_output(output: Path, source: os.stat_result, keeps_source: bool) -> None:
    check_file(output)
    if without_compression(output.name) != output.name and output.suffix.lower() != ".gz":
        raise InputError("an output can be compressed only as .gz", output)
    if not keeps_source and output.is_file() and os.path.samestat(output.stat(), source):
        raise InputError("the translation would replace its source; name another output", output)


def check_nothing_is_lost(output: Path, document: Document) -> None:
    """A template's translation must not take the place of a catalog that people have worked on."""
    if not (document.is_bilingual and output.is_file() and output.stat().st_size):
        return
    kept = document.reviewed()
    try:
        with output.open("rb") as stream:
            content = read_content(stream, output)
        if content == document.file.content:
            return
        reviewed = (old := type(document)(content, output)).reviewed()
    except InputError as error:
        cause = f"it cannot be checked for translations, and so is not replaced: {error.cause}"
        raise InputError(cause, output, error.line) from None
    if lost := [offset for key, offset in reviewed.items() if key not in kept]:
        cause = f"this translation is not in {document.file.name}, and would be lost"
        raise old.file.fault(f"{cause}; translate this file itself, or name another", lost[0])


def state_of(output: Path) -> tuple[int, ...]:
    """It differs once an editor has saved the file. /dev/stdout changes by our own writing."""
    if not output.is_file() or output.absolute().is_relative_to("/dev"):
        return ()
    status = output.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


@contextmanager
def writer(output: Path) -> Iterator[Callable[[bytes], object]]:
    """The file appears when the block succeeds, with the permissions of the one it replaces."""
    with atomic_file(output) as partial, partial.open("wb") as file, ExitStack() as stack:
        if output.is_file() and not partial.samefile(output):
            shutil.copymode(output, partial)
        if output.suffix.lower() == ".gz":
            yield stack.enter_context(gzip.GzipFile("", "wb", fileobj=file, mtime=0)).write
        else:
            yield file.write
