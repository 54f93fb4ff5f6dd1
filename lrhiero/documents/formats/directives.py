"""What a program fills in or reads in a message, by gettext's names for the kinds of format."""

import re
from collections.abc import Iterable, Iterator

from lrhiero.corpus.preparing.protecting.literals import SYMBOL, class_of
from lrhiero.documents.parts import Kind, Part

_SIZE = r"(?:\d+|\*(?:\d+\$)?)"
_MODIFIERS = rf"{_SIZE}?(?:\.{_SIZE}?)?(?:wf?\d+|[hlLqZzjt]{{0,4}})"
_C = rf"%%|%(?:\d+\$)?[-+ #0'I]*{_MODIFIERS}(?:<PRI\w+>|[A-Za-z@])"
_BRACES = r"\{\{|\}\}|\{(?:[^{}]|\{[^{}]*\})*\}"
_NUMBERED = r"%L?(?:\d+|n)"
_TILDE = r"~(?:[-+\d,vV#:@]|'.)*(?:/[^/]*/|.)"
_SYNTAX = {
    **dict.fromkeys(("c", "objc", "awk", "tcl", "lua", "javascript", "elisp", "librep"), (_C, "%")),
    **dict.fromkeys(("d", "modula2"), (_C, "%")),
    "perl": (rf"%%|%(?:\d+\$)?[-+ #0]*(?:\*?v)?{_MODIFIERS}[A-Za-z_]", "%"),
    "php": (r"%%|%(?:\d+\$)?(?:[-+ 0]|'.)*\d*(?:\.\d+)?l?[A-Za-z]", "%"),
    "python": (rf"%(?:\((?:[^()]|\([^()]*\))*\))?[-+ #0]*{_MODIFIERS}[A-Za-z%]", "%"),
    "ruby": (rf"%[-+ #0\d.]*\{{\w+\}}|%[-+ #0\d.]*<\w+>[-+ #0\d.]*[A-Za-z]|{_C}", "%"),
    "go": (r"%[-+ #0]*(?:\[\d+\]|[\d.*])*[A-Za-z%]", "%"),
    "java-printf": (r"%(?:\d+\$|<)?[-+ #0,(]*\d*(?:\.\d+)?[tT]?[A-Za-z%]", "%"),
    "object-pascal": (r"%(?:[\d*]*:)?-?[\d*]*(?:\.[\d*]+)?[A-Za-z%]", "%"),
    "boost": (rf"%\d+%|%\|[^|]*\||{_C}", "%"),
    "gcc-internal": (r"%[%<>']|%(?:\d+\$)?[q+#lw]*(?:\.(?:\d+|\*(?:\d+\$)?))?[A-Za-z]", "%"),
    "gfc-internal": (r"%%|%(?:\d+\$)?l?[A-Za-z]", "%"),
    **dict.fromkeys(("qt", "qt-plural", "kde"), (_NUMBERED, "")),
    "kde-kuit": (_NUMBERED, "<>&"),
    **dict.fromkeys(("ycp", "smalltalk"), (r"%[%1-9]", "%")),
    **dict.fromkeys(("python-brace", "csharp", "c++", "rust"), (_BRACES, "{}")),
    "perl-brace": (r"\{[A-Za-z_]\w*\}", ""),
    # The branches of a choice are text, which the translator takes one by one.
    "java": (r"'[{}][^']*'|\{\d+(?:,(?!\s*choice)[^{}]*)?\}", "{}'|"),
    "sh": (r"\$\{\w+\}|\$[A-Za-z_][A-Za-z0-9_]*", "$"),
    **dict.fromkeys(("lisp", "scheme"), (_TILDE, "~")),
}
"""The pattern of a directive, and the signs that may not be added outside one."""
_UNDECLARED = rf"%%|(?<!\d)%(?:\d+\$)?[-+#0']*{_MODIFIERS}(?:<PRI\w+>|[A-Za-z@])(?![A-Z_]+%)", "%{}"
_HAS_ITS_PLACE = re.compile(r"%(?:L?\d+%?$|\d+[$:]|[(\[{]|<\w+>.)|\$|\{\w")
_TAKES_NOTHING = re.compile(r"%[%<>']|\{\{|\}\}|~[%&~]|'.*")


class Directives:
    def __init__(self, flags: Iterable[str] = ()) -> None:
        """Without a flag such as `c-format`, what looks like printf is taken for it."""
        names = [flag.removeprefix("possible-").removesuffix("-format") for flag in flags]
        known = [_SYNTAX[name] for name in names if name in _SYNTAX] or [_UNDECLARED]
        self._is_declared = known != [_UNDECLARED]
        self._doubles_apostrophes = "java" in names
        self._pattern = re.compile("|".join(pattern for pattern, _ in known), re.DOTALL)
        self._signs = "".join(signs for _, signs in known)

    def parts(self, text: str) -> Iterator[Part]:
        done = 0
        for found in self._pattern.finditer(text):
            typed, (start, end) = found[0], found.span()
            if typed == "%%":  # The translator knows it, also within a tag.
                continue
            if text.endswith("<", done, start) and text.startswith(">", end):
                start, end = start - 1, end + 1
            token = SYMBOL if _TAKES_NOTHING.fullmatch(typed) else class_of("placeholder", typed)
            yield from self._text(text[done:start])
            yield Part(Kind.ATOM, text[start:end], token, _is_ordered(typed))
            done = end
        yield from self._text(text[done:])

    def escape(self, text: str) -> str:
        if self._is_declared and "%" in self._signs:
            text = re.sub("%%?", "%%", text)
        return text.replace("'", "''") if self._doubles_apostrophes else text

    def agree(self, source: str, translation: str) -> bool:
        """Whether a program can fill in the translation as it does the source."""
        return self._outline(source) == self._outline(translation)

    def taken(self, text: str) -> tuple[list[str], set[str]]:
        """The directives that are filled in by their order, and those that name their value."""
        found = [each for each in self._pattern.findall(text) if not _TAKES_NOTHING.fullmatch(each)]
        return list(filter(_is_ordered, found)), set(filter(_HAS_ITS_PLACE.match, found))

    def _outline(self, text: str) -> tuple[list[str], ...]:
        found, rest = self._pattern.findall(text), self._pattern.sub(" ", text).replace("''", "")
        is_filled_in = self._is_declared or found
        signs = [each for each in rest if each in self._signs and (is_filled_in or each != "%")]
        found = [each for each in found if each != "%%"]
        return list(filter(_is_ordered, found)), sorted(found), signs

    def _text(self, text: str) -> Iterator[Part]:
        if self._doubles_apostrophes:
            for piece in filter(None, re.split("(''?)", text)):
                if piece[0] != "'":
                    yield Part(Kind.TEXT, piece)
                else:
                    yield Part(Kind.SIGN, piece, "'") if piece == "''" else Part(Kind.WALL, piece)
        elif text:
            yield Part(Kind.TEXT, text)


def _is_ordered(directive: str) -> bool:
    return not _HAS_ITS_PLACE.match(directive) and directive not in ("%%", "~%")
