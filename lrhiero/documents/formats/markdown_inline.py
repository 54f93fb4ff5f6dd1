"""The text of one block of Markdown as parts, and the test that a translation has its structure."""

import html
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from markdown_it.token import Token

from lrhiero.corpus.preparing.protecting.literals import ADDRESS, CODE, SYMBOL
from lrhiero.documents.formats.markdown_syntax import Found, parse_blocks, parse_inline
from lrhiero.documents.html_tokens import Tag, tokens_of
from lrhiero.documents.parts import LINK, Kind, Part, plain_signs, sign

_ATOMS = {"backticks": CODE, "code": CODE, "autolink": ADDRESS, "image": SYMBOL, "symbol": SYMBOL}
_SYNTAX = set("\\`*_[]<|~")


class InlineText:
    def __init__(self, text: str, block: Token, references: dict[str, object]) -> None:
        """`block` opens the paragraph, heading or cell that holds it."""
        self._text, self._block, self._references = text, block, references
        self._shortcuts: dict[str, str] = {}

    def tokens(self) -> Iterator[Tag | Part]:
        text, done, label = self._text, 0, 0
        for found in parse_inline(text, self._references):
            start, end, kind = found
            if kind == "newline":
                start = done + len(text[done:start].rstrip(" "))
            if done < start:
                yield Part(Kind.TEXT, text[done:start])
            typed, done = text[start:end], end
            if kind == "link_open":
                label = end
            elif kind == "link_close" and typed in ("]", "][]"):
                # The text is the link's label too, which it will no longer be once translated.
                name = text[label:start]
                self._shortcuts[f"[{name}][{name}]"] = f"[{name}{typed}"
                typed = f"][{name}]"
            yield from _tokens(kind, typed)
        if done < len(text):
            yield Part(Kind.TEXT, text[done:])

    def shortened(self, translation: str) -> str:
        """A link whose text has not changed needs no label."""
        for spelled_out, typed in self._shortcuts.items():
            if spelled_out in translation and spelled_out not in self._text:
                shorter = translation.replace(spelled_out, typed)
                defines_it = shorter.startswith(f"{typed}:") > self._text.startswith(f"{typed}:")
                if self._kinds(shorter) == self._kinds(translation) and not defines_it:
                    translation = shorter
        return translation

    def escape_for(self, parts: Iterable[Part]) -> Callable[[str], str]:
        """A sign that the author left bare stays so. `accepts` tells whether that was safe."""
        signs = re.escape("".join(sorted(_SYNTAX - plain_signs(parts))))
        pattern = re.compile(f"[{signs}]|&(?=#?\\w+;)" if signs else r"&(?=#?\w+;)")
        return lambda text: pattern.sub(r"\\\g<0>", text)

    def accepts(self, typed: str, translation: str) -> bool:
        return self._outline(typed) == self._outline(translation)

    def _kinds(self, text: str) -> list[str]:
        return [found.kind for found in parse_inline(text, self._references)]

    def _outline(self, text: str) -> tuple[object, ...]:
        marks: Counter[tuple[str, ...]] = Counter()
        opened: list[str] = []
        for found in parse_inline(text, self._references):
            if found.kind.endswith("_close"):
                del opened[-1:]
            if _is_mark(found, text):
                marks[*sorted(opened), found.kind, text[found.start : found.end]] += 1
            opened += [found.kind] * found.kind.endswith("_open")
        if self._block.markup.startswith("#"):
            return marks, text.rstrip("#").endswith(" ")
        underline = f"\n{self._block.markup * 3}"
        blocks = [block.type for block in parse_blocks(text + underline, {})]
        if self._block.tag in ("td", "th"):  # A row may start with its first cell's text.
            return marks, blocks, len(re.findall(r"(?<!\\)\|", text)), text.endswith("\\")
        return marks, blocks


def _is_mark(found: Found, text: str) -> bool:
    if found.kind == "newline":
        return text.endswith("  ", 0, found.start)
    if found.kind == "escape":
        return text.startswith("\\\n", found.start)
    return found.kind != "entity"


def _tokens(kind: str, typed: str) -> Iterable[Tag | Part]:
    name, _, side = kind.partition("_")
    if side in ("open", "close"):
        value = LINK if name == "link" else f"*{name}"
        return [Part(Kind.OPENING if side == "open" else Kind.CLOSING, typed, value)]
    match kind:
        case "html_inline":
            return tokens_of(typed)
        case "entity":
            return [sign(typed, html.unescape(typed))]
        case "newline":
            return [Part(Kind.WALL if typed.startswith("  ") else Kind.SPACE, typed)]
        case "escape" if typed[1:2] != "\n":
            is_sign = typed[1:].isascii() and typed[1:].strip() and not typed[1:].isalnum()
            return [sign(typed, typed[1]) if is_sign else Part(Kind.TEXT, typed)]
        case "backticks" if not typed.strip("`"):
            return [Part(Kind.TEXT, typed)]
    return [Part(Kind.ATOM, typed, _ATOMS[kind]) if kind in _ATOMS else Part(Kind.WALL, typed)]
