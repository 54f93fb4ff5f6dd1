"""Cutting a line into pieces: text, literals, and the marks of HTML, XML, Markdown and ICU."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import Protocol

import regex

from lrhiero.corpus.preparing.protecting import literals
from lrhiero.corpus.preparing.protecting.accelerators import MarkedWord
from lrhiero.corpus.preparing.protecting.literals import NAME_LETTER
from lrhiero.corpus.preparing.word_caches import word_cache


class Role(Enum):
    TEXT = auto()
    LITERAL = auto()
    OPENING = auto()
    CLOSING = auto()
    EITHER = auto()
    """Closes a pair if one is open, and else opens one."""
    WALL = auto()
    """Stays where it is, and parts the text on its left from that on its right."""
    ACCELERATOR = auto()


@dataclass(slots=True)
class Piece:
    role: Role
    typed: str
    value: str = ""
    """What a text reads as, a literal's class, a pair's name, or an accelerator's letter."""


IN_A_SENTENCE = "in a sentence"
"""The value of a wall after which the sentence goes on."""


class Judge(Protocol):
    """Decides what the line alone leaves open."""

    def is_copied(self, text: str) -> bool: ...

    def is_accelerated(self, word: MarkedWord, line: str) -> bool: ...


_BLOCKS = (
    "address article aside blockquote body br caption dd details div dl dt fieldset figcaption "
    "figure footer form h1 h2 h3 h4 h5 h6 head header hr html legend li main nav ol option p "
    "section summary table tbody td tfoot th thead title tr ul"
)
BLOCKS = frozenset(_BLOCKS.split(" "))
_EMPTY_ELEMENTS = frozenset(("img", "input", "link", "meta", "wbr"))
_VERBATIM = "code|kbd|samp|var|tt|pre|script|style|svg|math|ph|bpt|ept|it|xliff:g"

_ATTRIBUTES = r"""(?:\s(?:[^<>"']|"[^"]{0,5000}"|'[^']{0,5000}'){0,2000}+)?"""
_TAG_NAME = r"[\p{L}_][\w:.-]{0,80}"
_RAISED = r"<su[bp]>[^<>\s]{1,3}</su[bp]>"
_LETTER_ENTITY = r"""&(?:
    [A-Za-z]{1,2}(?:uml|acute|grave|circ|tilde|cedil|ring|slash|lig|caron)
    | \#(?!215|247)(?:19[2-9]|[23]\d\d)
    | \#[xX]0{0,2}(?![DdFf]7)(?:[C-Fc-f]|1[0-7])[0-9A-Fa-f] );"""
_KEY = r"=?[\w-]{1,80}"
_PATTERN = rf"""
    (?P<entities> (?<!\p{{LC}}) (?=\p{{LC}}{{0,40}}+&)
      (?: (?=\p{{LC}}*{_LETTER_ENTITY}) (?:\p{{LC}}|{_LETTER_ENTITY}){{2,80}}
        | \p{{LC}}+ &(?:apos|rsquo|\#0?39|\#x27|\#8217); \p{{LC}}+ ) )
  | (?P<keyed> (?<![\w&~/]) \p{{LC}}{{0,40}}+ (?:~|&amp;) \p{{LC}}[\p{{LC}}\p{{M}}]*+ (?![;/]) )
  | (?P<wall> \t(?:{literals.SHORTCUT})$ )
  | (?=[^\w\s,]|_|{literals.MASK}|\d[\ufe0f\u20e3]) (?:
      (?P<verbatim> {literals.CODE_SPAN}
        | (?i: <(?P<element>{_VERBATIM})\b{_ATTRIBUTES}(?<!/)> .{{0,5000}}? </(?P=element)\s*> )
        | <(?P<element>{_TAG_NAME})(?=[^<>]{{0,500}}(?:translate=.?no|notranslate)){_ATTRIBUTES}>
          .{{0,5000}}? </(?P=element)\s*> )
    | (?P<symbol> {_RAISED} )
    | (?P<wall> <!--.{{0,5000}}?--> | <!\[CDATA\[ | \]\]> | <[!?](?!php)[A-Za-z][^<>]{{0,500}}>
        | \{{%\s.{{1,500}}?%\}} | \{{\{{\s*(?:[\#/^][^{{}}]{{1,200}}|else\s*)\}}\}}
        | (?:\\[nrt])+(?<!\\.\\.(?=[a-z]))|```\w*$ | \{{\\(?:an\d|pos\()[^{{}}]{{0,200}}\}}
        | \\(?:e|x1[bB]|033|u001[bB])\[[\d;]{{0,20}}m
        | ^\|?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?)?$ | (?<=\w\ )(?:[-=]>|[>→|])(?=\ \p{{Lu}}) )
    | (?P<choice> \{{\s*\w{{1,80}}\s*,\s*(?:plural|select|selectordinal)\s*,(?:\s*offset:\d+)?
        \s*{_KEY}\s*\{{ )
    | (?P<range> \{{\d\d?,\s*choice,\s*\d+[\#<] ) | (?P<next_range> \|\d+[\#<] )
    | (?P<tag> &lt;(?P<end>/)?(?P<name>{_TAG_NAME})(?P<attributes>\s[\w-]+=.{{0,500}}?)?/?&gt;
        | \{{(?P<name>\w{{1,20}})(?:=[^{{}}]{{1,200}})?\}} (?=.{{0,500}}?\{{/(?P=name)\}})
        | (?=\{{(?P<end>/)(?P<name>\w{{1,20}})\}}) (?<=\{{(?P=name)[=}}].{{0,700}}) \{{/\w+\}}
        | \{{\\(?P<name>[bius])(?:1|(?P<end>0))\}} )
    | {literals.AT_A_MARK}
    | (?P<tag> <(?P<end>/)? (?: (?P<name>{_TAG_NAME}) (?P<attributes>=[^<>]{{1,500}}|{_ATTRIBUTES})
          | (?P<name>\d\d?|(?<=/)|(?=>.{{0,500}}?</>)) ) /?>
        | \[(?P<end>/)?(?P<name>[bius]|url|color|size|quote)(?:=[^\[\]]{{1,500}})?\](?![(\[]) )
    | (?P<link> !?\[ (?=(?:[^\[\]]|\[[^\[\]]{{0,200}}\]){{0,500}}+\][(\[]) )
    | (?P<target> \]\((?:[^()\s]|\([^()]{{0,200}}\)){{0,2000}}+(?:\s+(?:"[^"]*"|'[^']*'))?\)
        | \]\[[^\[\]]{{0,200}}\] )
    | (?P<doubtful> {literals.DOUBTFUL_AT_A_MARK} )
    | (?P<appended> [(（](?:&amp;|[&_~])[A-Za-z0-9][)）] )
    | (?P<call> __(?:init|main|name|all|file|doc|dict|class|version|str|repr|pycache)__(?:\.\w+)? )
    | (?P<underscored> (?<!\w) _{{1,2}}(?!_) (?!.{{0,500}}?[^\s_]_+(?!{NAME_LETTER}))
        \w[\w\p{{M}}]* )
    | (?P<emphasis> \*+ | _+ | ~~ )
    | (?P<ampersand> (?<![\w&]) &(?!apos;|\w+;) \w[\w\p{{M}}]* )
    | (?P<branch> \}}\s*{_KEY}\s*\{{ ) | (?P<last_branch> \}}\s*\}} )
    | (?P<sign> [\#|}}] )
  )
  | (?<!{NAME_LETTER}) (?={NAME_LETTER}{{1,80}}+[^\s,]) (?:
      (?P<formula> {NAME_LETTER}{{1,3}} (?:{_RAISED} {NAME_LETTER}{{0,3}})+ (?!{NAME_LETTER}) )
    | {literals.AT_A_WORD}
    | (?P<doubtful> {literals.DOUBTFUL_AT_A_WORD} )
  )
"""
_ITEM_NUMBER = r"(?:\d{1,3}\.|\(?(?:\d{1,3}|[a-z])\))\s"
_LINE_START = re.compile(
    r"\s*(?:>+\s+|>(?=\w))*(?:#{1,6}\s+|[-*+•]\s+(?:\[[ xX]\]\s+)?|"
    rf"(?P<number>{_ITEM_NUMBER})\s*|\[[^\[\]]{{1,80}}\]:\s+(?=[a-z]+://|[/#]))?"
)
# Most lines of prose have nothing to protect, which this tells far sooner than the pattern could.
# It starts with one set of characters, since `re` then passes over all others at once.
_SIGN = re.compile(
    r"""[<>{}%$`*_&@\\\#=+±~^|\[\]\u203c-\u2bff\ufe0f\ue000\U0001f000-\U0001faff./:;('"-] (?:
        (?<![./:;('"-]) | (?<=\.)[A-Za-z] | (?<=\d\.)\d | (?<=/)(?<!\w/)
        | (?<=:)(?:[-:A-Za-z(]|\w\w:\w\w:)
        | (?<=[:;(])-?\) | (?<=-)(?<![\w-]-)[-A-Za-z] | (?<=\d['"]) )""",
    re.VERBOSE,
)
_MAY_START = re.compile(rf"\s*(?:[-•]\s|{_ITEM_NUMBER})")
_MAY_BE_FIRST = regex.compile(rf"(?<!{NAME_LETTER}){NAME_LETTER}|[\W_]|\d")
_NAME_LETTER = regex.compile(NAME_LETTER)


@cache
def _pattern() -> regex.Pattern[str]:
    return regex.compile(_PATTERN, regex.V1 | regex.VERBOSE | regex.DOTALL)


def _next_match(line: str, start: int) -> regex.Match[str] | None:
    """Each match has a sign before its first space, so the pattern is tried only near one."""
    while sign := _SIGN.search(line, start):
        first, start = max(start, line.rfind(" ", start, sign.start()) + 1), sign.start() + 1
        for place in _MAY_BE_FIRST.finditer(line, first, start):
            if found := _pattern().match(line, place.start()):
                return found
    return None


def may_have_marks(line: str) -> bool:
    return bool(_SIGN.search(line) or _MAY_START.match(line))


@word_cache(1 << 16)
def is_literal(word: str) -> bool:
    """Whether a word of a translation is a placeholder, an address, an entity or a tag."""
    found = _SIGN.search(word) and _pattern().fullmatch(word)
    return bool(found and (found["tag"] or found.lastgroup in literals.CLASS_OF))


def scan(line: str, judge: Judge) -> list[Piece]:
    """Pieces that spell the line. Marks of pairs are not yet matched with each other."""
    return list(_Scanner(line, judge).pieces())


class _Scanner:
    def __init__(self, line: str, judge: Judge) -> None:
        self.line, self.judge = line, judge
        self.open_choices: list[str] = []
        """The value of each one's walls."""
        self.open_ranges: list[str] = []
        self.is_table_row = line.lstrip().startswith("|") and line.rstrip().endswith("|")

    def pieces(self) -> Iterator[Piece]:
        line, start = self.line, _LINE_START.match(self.line)
        done = 0
        if start and start[0].strip() and self.judge.is_copied(start["number"] or ""):
            yield Piece(Role.WALL, start[0])
            done = start.end()
        at = done
        while found := _next_match(line, at):
            if pieces := self.read(found):
                if text := line[done : found.start()]:
                    yield Piece(Role.TEXT, text, text)
                yield from pieces
                done = at = found.end()
            else:
                at = (
                    found.end()
                    if found.lastgroup in ("doubtful", "emphasis")
                    else found.start() + 1
                )
        if text := line[done:]:
            yield Piece(Role.TEXT, text, text)

    def read(self, found: regex.Match[str]) -> list[Piece]:
        """Nothing if the match is ordinary text after all."""
        text, group = found[0], found.lastgroup or ""
        match group:
            case "entities":
                return [Piece(Role.TEXT, text, html.unescape(text))]
            case "wall":
                return [Piece(Role.WALL, text)]
            case "tag":
                return self.tag(found)
            case "link" | "target":
                return [Piece(Role.OPENING if group == "link" else Role.CLOSING, text, "[")]
            case "emphasis":
                return self.emphasis(*found.span())
            case "appended":
                return [Piece(Role.ACCELERATOR, text, text[-2])]
            case "choice" | "branch" | "last_branch" | "range" | "next_range" | "sign":
                return self.structure(group, text, found.start())
            case "keyed":
                return self.keyed(text)
            case "underscored" | "ampersand" | "doubtful":
                return self.name(group, text)
        return [Piece(Role.LITERAL, text, literals.class_of(group, text))]

    def tag(self, found: regex.Match[str]) -> list[Piece]:
        text, name, attributes = found[0], found["name"].lower(), found["attributes"] or ""
        is_empty = text.endswith(("/>", "/&gt;")) and not found["end"]
        if name in ("br", "hr") or (name in BLOCKS and is_empty):
            return [Piece(Role.WALL, text)]
        if name in _EMPTY_ELEMENTS and not found["end"] and not self.is_closed(found):
            return [Piece(Role.LITERAL, text, literals.SYMBOL)]
        if is_empty:
            return [Piece(Role.LITERAL, text, literals.TEXT)]
        is_prose = attributes.strip() and "=" not in attributes and name not in BLOCKS
        if is_prose and not self.is_closed(found):
            return []  # As in `<no name>`, or `a<b and c>d`.
        kind = "[" if text[0] == "[" else "<"
        return [Piece(Role.CLOSING if found["end"] else Role.OPENING, text, kind + name)]

    def is_closed(self, tag: regex.Match[str]) -> bool:
        return self.line.find(f"</{tag['name']}>", tag.end(), tag.end() + 5000) >= 0

    def emphasis(self, start: int, end: int) -> list[Piece]:
        """Each sign is a mark of its own, so that `***a** b*` needs no rule."""
        text = self.line[start:end]
        before, after = self.line[start - 1 : start] or " ", self.line[end : end + 1] or " "
        # A single star in a word is a product, or a German form for all genders.
        may_cut_a_word = text in ("**", "~~")
        opens = not after.isspace() and (may_cut_a_word or not _NAME_LETTER.match(before))
        closes = not before.isspace() and (may_cut_a_word or not _NAME_LETTER.match(after))
        if len(text) > 3 or not (opens or closes):
            return []
        role = Role.EITHER if opens and closes else Role.OPENING if opens else Role.CLOSING
        return [Piece(role, sign, sign) for sign in ([text] if text == "~~" else text)]

    def structure(self, group: str, text: str, start: int) -> list[Piece]:
        """Of tables, and of the choices of ICU and Java, whose branches are translated singly."""
        if text == "|":
            return [Piece(Role.WALL, text)] if self.is_table_row else []
        last = self.line[max(0, start - 5) : start].rstrip()[-1:]
        place = IN_A_SENTENCE if last.isalnum() or last in (",", "}") else ""
        opened = self.open_ranges if "range" in group or text == "}" else self.open_choices
        if group in ("choice", "range"):
            opened.append(opened[-1] if opened and last == "{" else place)
        elif not opened:
            return []
        elif text == "#":
            return [Piece(Role.LITERAL, text, literals.NUMBER)]
        elif group == "last_branch" or text == "}":
            opened.pop()
            return [Piece(Role.WALL, text, place)]
        return [Piece(Role.WALL, text, opened[-1])]

    def accelerated(self, text: str) -> list[Piece]:
        word = MarkedWord.parse(text)
        if not (word and self.judge.is_accelerated(word, self.line)):
            return []
        before, after = (Piece(Role.TEXT, part, part) for part in (word.before, word.after))
        return [before, Piece(Role.ACCELERATOR, word.mark, word.after[0]), after]

    def keyed(self, text: str) -> list[Piece]:
        """A word with `~` or `&amp;` before one of its letters."""
        if "~" in text:
            return self.accelerated(text)
        if (word := text.removeprefix("&amp;")) == text:
            return self.name("doubtful", text)
        plain = [Piece(Role.LITERAL, "&amp;", literals.SYMBOL), Piece(Role.TEXT, word, word)]
        return self.accelerated(text) or plain

    def name(self, group: str, text: str) -> list[Piece]:
        if pieces := self.accelerated(text):
            return pieces
        # `Leser_innen` is a German form for all genders.
        is_sure = group == "underscored" and not text.endswith(("_in", "_innen"))
        if is_sure or self.judge.is_copied(text):
            is_number = text[0] in "+±" or text[-1] in "'\""
            return [Piece(Role.LITERAL, text, literals.NUMBER if is_number else literals.CODE)]
        return []
