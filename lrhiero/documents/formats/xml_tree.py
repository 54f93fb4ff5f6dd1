"""The elements of an XML file, each with its place in the text."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lrhiero.corpus.reading.formats.xml import require_well_formed
from lrhiero.corpus.reading.verbatim import Edit, Verbatim

_QUOTED = r"""(?:"[^"]*"|'[^']*')"""
_MARKUP = re.compile(
    rf"""<(?P<end>/)?(?P<tag>[^\s<>/!?]+) (?:[^<>"']|{_QUOTED})*+ >
    | (?P<cdata><!\[CDATA\[.*?\]\]>) | (?P<comment><!--.*?-->|<\?.*?\?>)
    | <!(?:[^<>"']|{_QUOTED})*+""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(rf"\s([^\s=]+)\s*=\s*({_QUOTED})")

TEXT, CDATA, COMMENT = "#text", "#cdata", "#comment"


@dataclass(eq=False)
class Node:
    source: str = field(repr=False)
    tag: str
    """With its prefix."""
    start: int
    inner_start: int
    inner_end: int
    end: int
    children: list["Node"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.tag.rpartition(":")[2]

    @property
    def typed(self) -> str:
        return self.source[self.start : self.end]

    @property
    def inner(self) -> str:
        return self.source[self.inner_start : self.inner_end]

    @property
    def opening(self) -> str:
        return self.source[self.start : self.inner_start]

    @property
    def closing(self) -> str:
        return self.source[self.inner_end : self.end]

    def attributes(self) -> Iterator[re.Match[str]]:
        return _ATTRIBUTE.finditer(self.source, self.start, self.inner_start)

    def get(self, name: str, default: str = "") -> str:
        found = (html.unescape(each[2][1:-1]) for each in self.attributes() if each[1] == name)
        return next(found, default)

    def all(self, *names: str) -> list["Node"]:
        """Its children of these names. Those with another prefix belong to an extension."""
        tags = [self.tag.removesuffix(self.name) + name for name in names]
        return [child for child in self.children if child.tag in tags]

    def first(self, name: str) -> "Node | None":
        return next(iter(self.all(name)), None)

    def with_attributes(self, values: dict[str, str]) -> Iterator[Edit]:
        present = {found[1]: found for found in self.attributes()}
        end = max(
            (found.end() for found in present.values()), default=self.start + 1 + len(self.tag)
        )
        for name, value in values.items():
            if found := present.get(name):
                yield found.start(2) + 1, found.end(2) - 1, value
            else:
                yield end, end, f' {name}="{value}"'

    def with_content(self, text: str) -> Edit:
        if self.closing:
            return self.inner_start, self.inner_end, text
        return self.end - len("/>"), self.end, f">{text}</{self.tag}>"


def read_tree(file: Verbatim) -> Node:
    """The root element."""
    text, done = file.text, 0
    require_well_formed(text, file.name)
    opened = [Node(text, "", 0, 0, 0, 0)]
    for found in _MARKUP.finditer(text):
        (start, end), siblings = found.span(), opened[-1].children
        if done < start:
            siblings.append(Node(text, TEXT, done, done, start, start))
        done = end
        if found["end"]:
            closed = opened.pop()
            closed.inner_end, closed.end = start, end
        elif found["tag"]:
            siblings.append(Node(text, found["tag"], start, end, end, end))
            opened += siblings[-1:] * (not found[0].endswith("/>"))
        elif found["cdata"]:
            siblings.append(Node(text, CDATA, start, start + len("<![CDATA["), end - 3, end))
        else:
            siblings.append(Node(text, COMMENT, start, start, start, end))
    return next(node for node in opened[0].children if not node.tag.startswith("#"))
