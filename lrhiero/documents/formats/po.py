"""Gettext's catalogs and templates. Empty translations are filled in, and marked `fuzzy`."""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from lrhiero.corpus.reading.formats.catalogs import declared_charset
from lrhiero.corpus.reading.verbatim import Edit
from lrhiero.documents.formats.directives import Directives
from lrhiero.documents.formats.document import Document, Languages, Passage
from lrhiero.documents.formats.po_entries import WIDTH, Entry, quoted, read_entries
from lrhiero.documents.formats.po_header import Header
from lrhiero.documents.parts import Content, Kind, Part

_CREDITS = re.compile(r"translator[-_]credits|Your (?:names|emails)")
"""GNOME and KDE ask for the translators' names in these."""
_DEFAULT_TEXT = re.compile(r'#\. Default: "([^"\\]+)"')
_OPTION = r"--?[\w?][^\s,]*(?:[ ][A-Z<\[][^\s,]*)?"
_LAYOUT = re.compile(
    rf"""# A long line that stops in a sentence, before one that is no item and no table's row.
      (?P<wrap> [ ]?\n (?<=[^\n]{{50}}[\w,]\n|[^\n]{{49}}[\w,][ ]\n) (?:[ ]{{8,}})?
        (?=[^\W\d_A-Z](?:[^\n\t ]|[ ](?![ ]))*+$) )
    # The column of options in a help text, and the name that starts an error message.
    | ^[ \t]* {_OPTION} (?:,[ ]{_OPTION})* ,? (?=[ ]{{2}}|\t|$)
    | ^(?:%s:[ ])+
    # Colours, the bell, and other controls.
    | \x1b\[[\d;]*[A-Za-z] | [\x00-\x08\x0e-\x1f]""",
    re.VERBOSE | re.MULTILINE,
)
_UNWRAPPED = re.compile(rf'"(?=[^\r\n]{{{WIDTH + 10}}})(?:[^"\r\n ]+ ){{5}}')


class Catalog(Document):
    is_bilingual = True

    @staticmethod
    def encoding_of(content: bytes) -> str | None:
        # A message may speak of a charset too, so only the header is asked.
        header = re.search(rb'msgid\s*""\s*(msgstr(?:\s*"(?:[^"\\]|\\.)*")+)', content)
        charset = declared_charset(re.sub(rb'"\s*"', b"", header[1])) if header else None
        return None if charset and charset.upper().endswith("ASCII") else charset

    def passages(self, languages: Languages) -> list[Passage]:
        if not self._entries:
            raise self.file.fault("there is no `msgid`, so this is no catalog", 0)
        self._header = Header(self.file, self._entries, languages)
        self._wanted = [(entry, self._originals(entry)) for entry in self._entries]
        return [
            Passage(entry.start, self._content(entry, original))
            for entry, originals in self._wanted
            for original in originals.values()
        ]

    def edits(self, translations: Sequence[str | None]) -> Iterator[Edit]:
        if any(translations):
            yield from self._header.edits()
        answers = iter(translations)
        for entry, originals in self._wanted:
            texts = list(islice(answers, len(originals)))
            if texts and all(texts):
                yield from self._marked(entry)
                yield from self._filled(entry, dict(zip(originals, map(str, texts), strict=True)))

    def reviewed(self) -> dict[Hashable, int]:
        return {
            (entry["msgctxt"], entry["msgid"], target.keyword, target.value): entry.start
            for entry in self._entries
            if not entry.is_header and "fuzzy" not in entry.flags
            for target in entry.targets
            if target.value
        }

    @cached_property
    def _entries(self) -> list[Entry]:
        return list(read_entries(self.file))

    @cached_property
    def _wraps(self) -> bool:
        """A file that was written with `--no-wrap` stays so."""
        sources = (field for entry in self._entries for field in entry.sources.values())
        return not any(_UNWRAPPED.search(self.file.text, *field.strings) for field in sources)

    def _originals(self, entry: Entry) -> dict[int, str]:
        """The text to translate for each form that is empty."""
        singular, plural = entry["msgid"], entry["msgid_plural"]
        done = {form for form, target in enumerate(entry.targets) if target.value}
        if not singular or _CREDITS.fullmatch(singular) or len(done) == len(entry.targets):
            return {}
        if plural is None:
            # Zope's message ids are keys, with the English in a comment.
            defaults = (_DEFAULT_TEXT.fullmatch(comment[0]) for comment in entry.comments)
            return {0: next((found[1] for found in defaults if found), singular)}
        plurals, directives = self._header.plurals, Directives(entry.flags)
        (ordered, named), (all_ordered, all_named) = map(directives.taken, (singular, plural))
        # `One file` will do for a form only if the form never has to show another number.
        fits = (ordered, named) == (all_ordered, all_named) or (
            plurals.is_only_one and ordered == all_ordered[: len(ordered)] and named <= all_named
        )
        return {
            form: singular if (form == plurals.singular and fits) or not plural else plural
            for form in range(plurals.forms)
            if form not in done
        }

    def _content(self, entry: Entry, original: str) -> Content:
        directives, parts, done = Directives(entry.flags), list[Part](), 0
        for found in _LAYOUT.finditer(original):
            parts += directives.parts(original[done : found.start()])
            parts.append(Part(Kind.SPACE if found["wrap"] else Kind.WALL, found[0]))
            done = found.end()
        parts += directives.parts(original[done:])

        def accepts(source: str, translation: str) -> bool:
            return directives.agree(source, translation) and self.file.can_hold(translation)

        return Content(parts, directives.escape, accepts)

    def _marked(self, entry: Entry) -> Iterator[Edit]:
        if "fuzzy" in entry.flags:
            return
        if entry.flag_lines:
            line = entry.flag_lines[-1]
            yield line.start() + 2, line.start() + 2, " fuzzy," if line[0][2:].strip() else " fuzzy"
        else:
            at = next((c.start() for c in entry.comments if c[0].startswith("#|")), entry.start)
            yield at, at, f"#, fuzzy{self.file.line_end_near(at)}"

    def _filled(self, entry: Entry, texts: dict[int, str]) -> Iterator[Edit]:
        """A template has two forms, and the language may have more or fewer."""
        line_end, targets = self.file.line_end_near(entry.start), entry.targets
        wraps, end = self._wraps and "no-wrap" not in entry.flags, targets[-1].strings[1]
        for form, text in texts.items():
            keyword = targets[form].keyword if form < len(targets) else f"msgstr[{form}]"
            strings = quoted(keyword, text, line_end, wraps)
            if form < len(targets):
                yield *targets[form].strings, strings
            else:
                yield end, end, f"{line_end}{keyword} {strings}"
        count = 1 if entry["msgid_plural"] is None else self._header.plurals.forms
        if targets[count:] and not any(target.value for target in targets[count:]):
            yield targets[count - 1].strings[1], end, ""
