"""The entries of a PO file with their places in its text, which polib does not keep."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lrhiero.corpus.reading.verbatim import Verbatim

_STRING = r'"(?:[^"\\\r\n]|\\[^\r\n])*+"'
_FIELD = re.compile(
    rf"""(?P<comment>\#[^\r\n]*)
    | (?P<keyword>msgctxt|msgid_plural|msgid|msgstr|domain) (?:\s*\[\s*(?P<form>\d{{1,3}})\s*\])?
      (?P<strings>(?:\s*{_STRING})++)
    | (?P<fault>\S[^\r\n]*)""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|(.))")
_SIGNS = dict(zip('ntrabfv\\"', '\n\t\r\a\b\f\v\\"', strict=True))
_SPELLED = {ord(sign): f"\\{letter}" for letter, sign in _SIGNS.items()}
_SPELLED = {code: f"\\{code:03o}" for code in range(32)} | _SPELLED
_ESCAPED_BYTES = re.compile(r"[\udc80-\udcff]")
_CONFLICT = re.compile(r"<{7}|={7}|>{7}")

WIDTH = 79


class Field(NamedTuple):
    keyword: str
    """With its form, as in `msgstr[1]`."""
    value: str
    start: int
    strings: tuple[int, int]
    """From the first quotation mark to the last."""


@dataclass
class Entry:
    comments: list[re.Match[str]] = field(default_factory=list)
    sources: dict[str, Field] = field(default_factory=dict)
    targets: list[Field] = field(default_factory=list)

    def __getitem__(self, keyword: str) -> str | None:
        return self.sources[keyword].value if keyword in self.sources else None

    @property
    def start(self) -> int:
        """Of its first keyword."""
        return next(iter(self.sources.values())).start

    @property
    def is_header(self) -> bool:
        return self["msgid"] == "" and self["msgctxt"] is None

    @property
    def flag_lines(self) -> list[re.Match[str]]:
        return [comment for comment in self.comments if comment[0].startswith("#,")]

    @property
    def flags(self) -> list[str]:
        return [flag for line in self.flag_lines for flag in re.findall(r"[^\s,]+", line[0][2:])]

    @property
    def expected(self) -> tuple[str, ...]:
        """The keywords that may come next."""
        if "msgid" not in self.sources:
            return ("msgid",) if self.sources else ("msgid", "msgctxt")
        if "msgid_plural" in self.sources:
            return (f"msgstr[{len(self.targets)}]",)
        return () if self.targets else ("msgstr", "msgid_plural")


def read_entries(file: Verbatim) -> Iterator[Entry]:
    """Obsolete entries are comments, and are left out with their flags."""
    entry = Entry()
    for found in _FIELD.finditer(file.text):
        if found["fault"]:
            raise file.fault(_cause(found["fault"]), found.start())
        keyword = (found["keyword"] or "") + (f"[{int(found['form'])}]" if found["form"] else "")
        if entry.targets and not keyword.startswith("msgstr"):
            yield entry
            entry = Entry()
        if not entry.sources and (keyword == "domain" or found[0].startswith("#~")):
            entry = Entry()
        elif not entry.sources and found["comment"]:
            entry.comments.append(found)
        elif keyword not in entry.expected:
            expected = " or ".join(entry.expected or ("msgid",))
            raise file.fault(f"expected {expected}, not {keyword or 'a comment'}", found.start())
        else:
            strings = file.text.index('"', found.start("strings")), found.end()
            new = Field(keyword, _value(file, *strings), found.start(), strings)
            if keyword.startswith("msgstr"):
                entry.targets.append(new)
            else:
                entry.sources[keyword] = new
    if entry.targets:
        yield entry
    elif entry.sources:
        raise file.fault(f"the file ends before this message's {entry.expected[0]}", entry.start)


def quoted(keyword: str, value: str, line_end: str, wraps: bool) -> str:
    """Laid out as gettext does: a line ends after each `\\n`, and at a space where it is full."""
    lines = [line.translate(_SPELLED) for line in re.findall(r"[^\n]*\n|[^\n]+", value)] or [""]
    if len(lines) == 1 and not (wraps and len(f'{keyword} "{lines[0]}"') > WIDTH):
        return f'"{lines[0]}"'
    if wraps:
        row = re.compile(rf".{{1,{WIDTH - 2}}}$|.{{1,{WIDTH - 3}}} |[^ ]+ ?")
        lines = [each for line in lines for each in row.findall(line)]
    return line_end.join(f'"{line}"' for line in ["", *lines])


def _value(file: Verbatim, start: int, end: int) -> str:
    def unescaped(escape: re.Match[str]) -> str:
        if escape[3] is None:
            byte = (int(escape[1], 8) if escape[1] else int(escape[2], 16)) & 0xFF
            return chr(byte if byte < 0x80 else 0xDC00 + byte)
        if escape[3] not in _SIGNS and escape[3] not in "'?":
            cause = f"{escape[0]} is no escape; write a backslash as \\\\"
            raise file.fault(cause, string.start())
        return _SIGNS.get(escape[3], escape[3])

    value = ""
    for string in re.compile(_STRING).finditer(file.text, start, end):
        value += _ESCAPE.sub(unescaped, string[0][1:-1])
    if not _ESCAPED_BYTES.search(value):
        return value
    try:
        return value.encode(file.encoding, "surrogateescape").decode(file.encoding)
    except UnicodeError:
        raise file.fault(f"the message's escapes are not valid {file.encoding}", start) from None


def _cause(rest: str) -> str:
    if _CONFLICT.match(rest):
        return "a merge conflict; resolve it first"
    if re.match(rf'(?:msg\S+\s*)?(?!{_STRING})"', rest):
        return "the string has no closing quotation mark"
    return f"{rest[:40]!r} is not valid in a PO file; expected a comment, or a keyword and a string"
