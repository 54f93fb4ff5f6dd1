"""Telling the format of a file, and translating it as a whole."""

import logging
import re
from pathlib import Path

from lrhiero.corpus.reading.compression import decompressed
from lrhiero.corpus.reading.formats.lines import LinesAtFault
from lrhiero.corpus.reading.streams import CHUNK_BYTES
from lrhiero.corpus.reading.text import format_suffix, read_errors
from lrhiero.corpus.reading.verbatim import refuse_compiled
from lrhiero.documents.formats.document import Document
from lrhiero.documents.formats.markdown import Markdown
from lrhiero.documents.formats.page import Page
from lrhiero.documents.formats.po import Catalog
from lrhiero.documents.formats.xliff import Xliff
from lrhiero.documents.translating import translate_contents
from lrhiero.errors import InputError
from lrhiero.translator import Translator

_log = logging.getLogger(__name__)

FORMATS: dict[str, type[Document]] = {
    "po": Catalog,
    "xliff": Xliff,
    "html": Page,
    "markdown": Markdown,
}
_SUFFIXES = {
    "po": ".po .pot",
    "xliff": ".xlf .xliff .sdlxliff .mqxliff .mxliff",
    "html": ".html .htm .xhtml",
    "markdown": ".md .markdown .mdown .mkd",
    "lines": ".txt",
}
_OTHER_SUFFIXES = ".arb .csv .json .properties .resx .srt .strings .tmx .toml .xml .yaml .yml"
"""As lines, their keys and syntax would be translated too."""
_PROLOGUE = r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*)*+"
_STARTS = {
    "po": r'(?:\s*#[^\r\n]*)*+\s*(?:msgid|msgctxt)\s+"',
    "xliff": rf"{_PROLOGUE}<(?:!DOCTYPE\s+|\w+:)?xliff\b",
    "html": rf"{_PROLOGUE}<(?:!DOCTYPE\s+)?html\b",
}


def format_of(path: Path) -> str:
    """By its name, or else by its start. Any other text is `lines`."""
    suffix, start = format_suffix(path), b""
    if path.is_file():  # A pipe can be read only once.
        with read_errors(path), path.open("rb") as file, decompressed(file, path) as content:
            start = content.read(CHUNK_BYTES)
    refuse_compiled(start, path)
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    found = [name for name, suffixes in _SUFFIXES.items() if suffix in suffixes.split()]
    found += [name for name, mark in _STARTS.items() if re.match(mark, text, re.I | re.DOTALL)]
    if not found and (suffix in _OTHER_SUFFIXES.split() or text.lstrip().startswith("<?xml")):
        cause = "this is not PO, XLIFF, HTML or Markdown"
        raise InputError(f"{cause}; to translate each line as text, add --format lines", path)
    return found[0] if found else "lines"


def translate_document(translator: Translator, document: Document) -> bytes:
    """What has no translation that the format accepts stays as it is, and is warned of."""
    file, passages = document.file, document.passages(translator.languages)
    translations = translate_contents(translator, [passage.content for passage in passages])
    pairs = zip(passages, translations, strict=True)
    left = LinesAtFault(Path(file.name))
    for line in dict.fromkeys(file.line_of(each.offset) for each, text in pairs if text is None):
        left.add(line, "this is left as it was, since its translation would not be valid here")
    result = file.edited(document.edits(translations))
    if left:
        is_narrow = isinstance(document, Catalog) and not file.encoding.startswith("utf")
        advice = f"if {file.encoding} lacks its letters, run `msgconv -t UTF-8`" * is_narrow
        _log.warning("%s", left.error(advice))
    if document.is_bilingual:
        count = len({each.offset for each in passages}) - left.count
        _log.info("%s: %s translated and marked for review", file.name, f"{count:,}")
    return result
