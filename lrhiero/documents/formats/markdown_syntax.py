"""CommonMark with GitHub's tables, and what site generators add to it that must stay as it is."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

_FRONT_MATTER = re.compile(
    r"""\s* (?: ---[ \t]*\n (?=\s*(?:[^\n]*:|\#|---)) (?:.*?\n)?? (?:---|\.\.\.)
    | \+\+\+[ \t]*\n .*? \+\+\+ | \{\s*" .*? \n\} ) [ \t]*$""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_VERBATIM_BLOCK = re.compile(
    r"""(?: \$\$ (?:(?!\$\$).){0,20000}+ \$\$ (?:[ ]\(\w+\))?
    | \\begin\{(?P<environment>[\w*]+)\} .{0,20000}? \\end\{(?P=environment)\}
    | \{%-?\s*(?P<tag>highlight|comment)\b .{0,20000}? \{%-?\s*end(?P=tag)\s*-?%\}
    | \{\{<\s*highlight\b .{0,20000}? \{\{<\s*/highlight\s*>\}\}
    | :{3,}[^\n]* | \[(?:TOC|toc|\[_?(?:TOC|toc)_?\])\] | import[ ][^\n]*["'];? ) [ \t]*$""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_EXTENSION = re.compile(
    r"""(?P<wall> ^[ \t]* (?: \[\^[^\]\s]+\]:(?!\S) | \[!\w+\][-+]? | \[[ xX]\](?=\s) | :(?=\s)
            | (?:!!!|\?\?\?\+?|===)[ ][^\n]*\n?[ \t]* | \*\[[^\]\n]+\]:[^\n]* )
        | \{%.{1,1000}?%\} | \{\{[<%].{1,1000}?[>%]\}\} | \{[:\#.][^{}\n]{1,200}\} )
    | (?P<symbol> \[\^[^\]\s]{1,80}\] | (?<!\w):[a-z0-9_+-]{1,40}:(?!\w) )
    | (?P<code> \$\$[^$]{1,5000}\$\$ | (?<![\w$])\$(?![\s$])[^$`\n]{1,500}(?<![\s\\])\$(?![\w{(])
        | \[\[[^\[\]\n]{1,200}\]\](?![(\[]) | \{\{[^{}]{1,200}\}\} )""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_PAIR_RULES = ("emphasis", "strikethrough")

_Rule = Callable[[StateInline, bool], bool]


class Found(NamedTuple):
    start: int
    end: int
    kind: str
    """A rule of markdown-it, a group of `_EXTENSION`, or a token's type such as `em_open`."""


class _Trace:
    def __init__(self) -> None:
        self.tokens: list[Token] = []
        self.found: list[Found] = []
        self.delimiters: list[tuple[int, Token]] = []


def parse_blocks(text: str, references: dict[str, object]) -> list[Token]:
    """Link definitions are added to `references`."""
    return _parser().parse(text, {"references": references})


def parse_inline(text: str, references: dict[str, object]) -> list[Found]:
    """All but the plain text, in order. markdown-it tells no places, so its rules are watched."""
    parser, trace = _parser(), _Trace()
    parser.inline.parse(text, parser, {"references": references, "trace": trace}, trace.tokens)
    for at, token in trace.delimiters:
        if token.nesting:
            start = at - (token.type == "strong_open")
            trace.found.append(Found(start, start + len(token.markup), token.type))
    return sorted(trace.found)


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.validateLink = lambda url: True  # type: ignore[method-assign]
    parser.core.ruler.disable(["inline", "text_join"])
    parser.block.ruler.before("table", "verbatim", _verbatim, {"alt": ["paragraph"]})
    rules = parser.inline.ruler
    for name, rule in zip(rules.get_active_rules(), rules.getRules(""), strict=True):
        if name not in ("text", "linkify"):
            rules.at(name, _watched(name, rule))
    rules.before("text", "extension", _extension)
    return parser


def _verbatim(state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
    start = state.bMarks[line] + state.tShift[line]
    found = _FRONT_MATTER.match(state.src) if not state.tokens and not silent else None
    if not found and not state.is_code_block(line):
        found = _VERBATIM_BLOCK.match(state.src, start)
    if not found or (after := line + state.src.count("\n", start, found.end()) + 1) > end_line:
        return False
    if not silent:
        state.line = after
        state.push("verbatim", "", 0).map = [line, after]
    return True


def _extension(state: StateInline, silent: bool) -> bool:
    # A link's label is found silently, and brackets that it skipped would be taken for a link.
    found = None if silent else _EXTENSION.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    if state.tokens is (trace := state.env["trace"]).tokens:
        trace.found.append(Found(*found.span(), found.lastgroup or ""))
    state.push("extension", "", 0)
    state.pos = found.end()
    return True


def _watched(name: str, rule: _Rule) -> _Rule:
    def watched(state: StateInline, silent: bool) -> bool:
        trace, start, delimiters = state.env["trace"], state.pos, len(state.delimiters)
        if not rule(state, silent):
            return False
        if silent or state.tokens is not trace.tokens:  # The other tokens are an image's.
            return True
        if name in _PAIR_RULES:
            tokens = [state.tokens[each.token] for each in state.delimiters[delimiters:]]
            for number, token in enumerate(tokens):
                width = len(token.content)
                trace.delimiters.append((state.pos - width * (len(tokens) - number), token))
        elif name == "link":
            middle = state.md.helpers.parseLinkLabel(state, start, True)
            trace.found += (
                Found(start, start + 1, "link_open"),
                Found(middle, state.pos, "link_close"),
            )
        else:
            trace.found.append(Found(start, state.pos, name))
        return True

    return watched
