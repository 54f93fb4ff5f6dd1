"""Text for a language model, which other toolkits want between `<s>` and `</s>`."""

import logging
import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.reading.formats.sides import read_side
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

_SAMPLE_LINES = 100
_BEGIN, _END = ("<s>", "<S>"), ("</s>", "</S>")
_ARPA = re.compile(r"^\\data\\\n+ngram +1 *=", re.MULTILINE)
_MARKER = re.compile(r"</?[sS]>")


def read_lm_text(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Sentences without markers. Where lines are not marked as a rule, `<s>` is a word."""
    is_pipe = path.exists() and not path.is_file()  # It can't be looked at first.
    texts = read_lines(path, encoding) if is_pipe else read_side(File.at(path, encoding))
    lines = map(str.strip, texts)
    sample = list(islice(lines, _SAMPLE_LINES))
    if _ARPA.search("\n".join(sample)):
        raise InputError("this is a language model in ARPA format, not text to estimate one", path)
    with_one = [line.startswith(_BEGIN) or line.endswith(_END) for line in sample if line]
    is_usual = 2 * sum(with_one) > len(with_one)
    was_marked = is_told = False
    for number, (line, following) in enumerate(pairwise(chain(sample, lines, [""])), 1):
        # Files that were joined may have markers in only a part.
        was_marked = _has_both(line) and (was_marked or _has_both(following))
        if not was_marked and not (is_usual and _MARKER.search(line)):
            yield line
            continue
        if not is_told:
            logger.info("%s, line %d: <s> and </s> are read as sentence markers", path, number)
            is_told = True
        yield from list(filter(None, map(str.strip, _MARKER.split(line)))) or [""]


def _has_both(line: str) -> bool:
    return line.startswith(_BEGIN) and line.endswith(_END)
