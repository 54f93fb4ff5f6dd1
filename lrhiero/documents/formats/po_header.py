"""A catalog's header. Only what a template leaves open is filled in."""

import gettext
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from lrhiero.corpus.languages.codes import plain_language
from lrhiero.corpus.reading.verbatim import Edit, Verbatim
from lrhiero.documents.formats.document import Languages, is_other_language
from lrhiero.documents.formats.po_entries import Entry, quoted

_OPEN = re.compile(r"(?:LANGUAGE|LL(?:_CC)?|.*=(?:CHARSET|INTEGER|(?i:(?:us-)?ascii)).*)?")
"""A template's placeholders. `msginit` writes ASCII for a template that has no other letters."""
_PLURAL_FORMS = re.compile(r"nplurals\s*=\s*([1-9]\d?)\s*;\s*plural\s*=([^;]+)")
_NUMBERS_TRIED = range(1000)


class Plurals(NamedTuple):
    forms: int
    singular: int | None
    """The form for 1, unless 2 has it too."""
    is_only_one: bool
    """Whether no other number takes that form, as 21 does in Russian and 0 in French."""


class Header:
    def __init__(self, file: Verbatim, entries: list[Entry], languages: Languages) -> None:
        self._file, self._first, self._languages = file, entries[0], languages
        self._field = next((entry.targets[0] for entry in entries if entry.is_header), None)
        self._has_plurals = any(entry["msgid_plural"] is not None for entry in entries)
        for name, language in zip(("X-Source-Language", "Language"), languages or (), strict=False):
            if languages and is_other_language(self._given(name), language):
                cause = f"the catalog's {name} is {self._given(name)}, but the model translates"
                raise file.fault(f"{cause} {' into '.join(languages)}", self._offset(name))

    @cached_property
    def plurals(self) -> Plurals:
        if not (text := self._given("Plural-Forms") or self._usual_plural_forms()):
            cause = "the header has no Plural-Forms, and the language's rule is not known; add it"
            raise self._file.fault(cause, self._offset("Plural-Forms"))
        try:
            if not (rule := _PLURAL_FORMS.search(text)):
                raise ValueError(text)
            return _plurals(int(rule[1]), gettext.c2py(rule[2].strip()))
        except (ValueError, ArithmeticError, SyntaxError):
            cause = "Plural-Forms is faulty; it looks like `nplurals=2; plural=(n != 1);`"
            raise self._file.fault(cause, self._offset("Plural-Forms")) from None

    def edits(self) -> Iterator[Edit]:
        charset = self._file.encoding.upper().replace("ISO8859", "ISO-8859")
        wanted = {
            "Language": self._languages[1].replace("-", "_") if self._languages else "",
            "Content-Type": f"text/plain; charset={charset}",
            "Plural-Forms": self._usual_plural_forms() if self._has_plurals else "",
        }
        wanted = {name: value for name, value in wanted.items() if value and not self._given(name)}
        if not self._field:
            start = self._first.comments[0].start() if self._first.comments else self._first.start
            end = self._file.line_end_near(start)
            strings = quoted("msgstr", _with_values("", wanted), end, wraps=False)
            yield start, start, f'msgid ""{end}msgstr {strings}{end}{end}'
        elif wanted:
            yield *self._field.strings, self._filled(*self._field.strings, wanted)

    def _filled(self, start: int, end: int, wanted: dict[str, str]) -> str:
        """The other lines keep their wrapping, unless the header is laid out in an unusual way."""
        typed, line_end = self._file.text[start:end], self._file.line_end_near(start)
        is_usual = typed.endswith(('\\n"', '""'))
        for name, value in wanted.items():
            line = f'"{name}: {value}\\n"'
            if not _line(name).search(self._text):
                typed += line_end + line
            elif found := re.search(rf'(?i)"{name}:[^"\\]*\\n"', typed):
                typed = typed[: found.start()] + line + typed[found.end() :]
            else:
                is_usual = False
        anew = quoted("msgstr", _with_values(self._text, wanted), line_end, wraps=False)
        return typed if is_usual else anew

    @property
    def _text(self) -> str:
        return self._field.value if self._field else ""

    def _given(self, name: str) -> str:
        value = found[1].strip() if (found := _line(name).search(self._text)) else ""
        lacks_charset = name == "Content-Type" and "charset=" not in value
        return "" if lacks_charset or _OPEN.fullmatch(value) else value

    def _offset(self, name: str) -> int:
        if not self._field:
            return self._first.start
        return max(self._field.start, self._file.text.find(f'"{name}:', *self._field.strings))

    def _usual_plural_forms(self) -> str:
        from babel.messages.plurals import PLURALS

        code = self._given("Language") or (self._languages[1] if self._languages else "")
        rule = PLURALS.get(code.replace("-", "_")) or PLURALS.get(plain_language(code))
        return "nplurals={}; plural={};".format(*rule) if rule else ""


def _line(name: str) -> re.Pattern[str]:
    return re.compile(rf"^{name}:(.*)$", re.IGNORECASE | re.MULTILINE)


def _with_values(text: str, values: dict[str, str]) -> str:
    text += "\n" * (text[-1:] not in ("", "\n"))
    for name, value in values.items():
        text, count = _line(name).subn(f"{name}: {value}", text)
        text += "" if count else f"{name}: {value}\n"
    return text


def _plurals(count: int, form_of: Callable[[int], int]) -> Plurals:
    forms = list(map(form_of, _NUMBERS_TRIED))
    if not all(0 <= form < count for form in forms):
        raise ValueError("a number has no form")
    return Plurals(count, None if forms[1] == forms[2] else forms[1], forms.count(forms[1]) == 1)
