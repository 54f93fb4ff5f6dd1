"""Users' language models: ARPA text as any toolkit writes it, and the words of a KenLM binary."""

import mmap
import re
import struct
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path

from lrhiero.config.lm import MAX_ORDER
from lrhiero.corpus.reading.text import open_bytes, read_lines
from lrhiero.errors import InputError

Vocabulary = dict[str, int | None]
"""Each word with its line, where the file has lines."""

_BINARY_MAGIC = b"mmap lm "
_WORD_COUNT = struct.Struct("<108x Q")
_MAX_PREFACE = 10_000
_CHECKED_LINES = 1_000_000
_COUNT = re.compile(r"\s*ngram\s+(\d{1,3})\s*=\s*(\d{1,18})\s*")
_HEADING = re.compile(r"\s*\\(\d{1,3})-grams:\s*")
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?|-inf")
_OF_IRSTLM = ("iARPA", "qARPA")


class Arpa:
    """The lines as KenLM takes them. It refuses a preface, spaces for tabs, and only unigrams."""

    def __init__(
        self, path: Path, encoding: str | None, spellings: Mapping[str, str] | None = None
    ) -> None:
        """The words among `spellings` are replaced."""
        self._path, self._spellings = path, spellings
        self._lines = enumerate(read_lines(path, encoding), 1)
        self._number = 0
        self.words: Vocabulary = {}
        """Those that have been read."""

    def __iter__(self) -> Iterator[str]:
        self._skip_preface()
        counts, line = self._read_counts()
        yield "\\data\\"
        yield from (f"ngram {order}={count}" for order, count in enumerate(counts, 1))
        yield from ["ngram 2=0"] * (len(counts) == 1)
        for order, count in enumerate(counts, 1):
            if not (heading := _HEADING.fullmatch(line)) or int(heading[1]) != order:
                raise self._error(f"expected `\\{order}-grams:`")
            yield f"\n\\{order}-grams:"
            yield from self._read_section(order, count)
            if (line := self._next_line()).lstrip()[0] != "\\":
                raise self._error(f"there are more than the header's {count:,} {order}-grams")
            if missing := [word for word in ("<s>", "</s>") if word not in self.words]:
                cause = f"the model lacks {missing[0]}; estimate it with sentence markers"
                raise InputError(cause, self._path)
        if line.strip() != "\\end\\":
            raise self._error("expected `\\end\\`")
        yield from ["\n\\2-grams:"] * (len(counts) == 1)
        yield "\n\\end\\"

    def _skip_preface(self) -> None:
        for number, line in islice(self._lines, _MAX_PREFACE):
            self._number = number
            if line.strip() == "\\data\\":
                return
            if line.startswith(_OF_IRSTLM):
                cause = f"this is IRSTLM's {line[:5]} format"
                raise self._error(f"{cause}; write it as ARPA with `compile-lm --text=yes`")
        raise InputError("not a language model: an ARPA file starts with `\\data\\`", self._path)

    def _read_counts(self) -> tuple[list[int], str]:
        """The number of n-grams of each order, and the line after them."""
        counts: list[int] = []
        while (found := _COUNT.fullmatch(line := self._next_line())) or not counts:
            if not found or int(found[1]) != len(counts) + 1:
                raise self._error(f"expected `ngram {len(counts) + 1}=` and a count")
            if len(counts) == MAX_ORDER:
                raise self._error(f"the order of a language model can be at most {MAX_ORDER}")
            counts.append(int(found[2]))
        return counts, line

    def _read_section(self, order: int, count: int) -> Iterator[str]:
        is_copied = order > 1 and not self._spellings
        for done in range(count):
            line = self._next_line()
            is_tidy = line[0] == "-" and line[-1] not in " \t" and "\t" in line
            if is_copied and is_tidy and line.count(" ") == order - 1:
                yield line
            elif line.lstrip()[0] == "\\":
                cause = f"the header announces {count:,} {order}-grams, but there are {done:,}"
                raise self._error(cause)
            else:
                yield self._tidied(line, order)

    def _tidied(self, line: str, order: int) -> str:
        probability, *rest = filter(None, line.replace("\t", " ").split(" "))
        words, backoff = rest[:order], rest[order:]
        are_numbers = all(map(_NUMBER.fullmatch, (probability, *backoff)))
        if len(words) < order or len(backoff) > 1 or not are_numbers:
            raise self._error(f"expected a log probability, a {order}-gram and perhaps a backoff")
        if self._spellings:
            words = [self._spellings.get(word, word) for word in words]
        if order == 1:
            self.words[words[0]] = self._number
        return "\t".join([probability, " ".join(words), *backoff])

    def _next_line(self) -> str:
        for number, line in self._lines:
            self._number = number
            if line and not line.isspace():
                return line
        raise self._error("the language model is cut short: it ends without `\\end\\`")

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self._path, self._number)


def is_kenlm_binary(path: Path) -> bool:
    """Compressed or not. A pipe is taken for text, as what is read from it is gone."""
    if not path.is_file():
        return False
    with open_bytes(path) as content:
        return content.read(len(_BINARY_MAGIC)) == _BINARY_MAGIC


def read_vocabulary(path: Path, encoding: str | None) -> Vocabulary:
    """Empty if a binary does not tell. Faults in the first million lines of ARPA are raised."""
    if is_kenlm_binary(path):
        return dict.fromkeys(_words_of_binary(path))
    arpa = Arpa(path, encoding)
    for number, _ in enumerate(arpa):
        if number > len(arpa.words) + _CHECKED_LINES:
            break
    return arpa.words


def _words_of_binary(path: Path) -> list[str]:
    """They end the file, `<unk>` first and each with a NUL, unless it was built without them."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        if content[: len(_BINARY_MAGIC)] != _BINARY_MAGIC or len(content) < _WORD_COUNT.size:
            return []
        (count,), start = _WORD_COUNT.unpack_from(content), len(content)
        passed = 0
        while (found := content.rfind(b"<unk>\0", 0, start)) >= 0:
            passed, start = passed + content[found:start].count(0), found
            if passed >= count:
                return content[start:-1].decode(errors="replace").split("\0")
    return []
