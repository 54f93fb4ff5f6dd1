"""Whether placeholders and markup come through translation. No check here uses lrhiero's own."""

import html
import random
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from xml.etree import ElementTree

from markdown_it import MarkdownIt

from benchmarks.tables import Row
from lrhiero import Translator

_PLACEHOLDERS = (
    *("%s", "%d", "%.2f", "%-10s", "%N$s", "%(nameN)s", "%(CountN)d", "{}", "{N}", "{userName}"),
    *("{N:N2}", "{{ itemN }}", "{nN, number}", "${VAR_N}", "$PATHN", "&#821N;", "👩🏽‍💻"),
    *("https://example.org/Page?id=N", "userN@example.org", "/var/Log/appN.txt"),
)
_TAGS = (
    *(("<b>", "</b>"), ("<i>", "</i>"), ('<a href="/die/Seite?n=%(n)s">', "</a>")),
    *(('<span title="das ist neu">', "</span>"), ('<g id="N">', "</g>")),
)
_EMPTY_TAGS = ("<br/>", '<x id="N"/>', '<img src="a.png" alt="ein Bild"/>', "<code>der Wert</code>")
_MARKDOWN = (("**", "**"), ("*", "*"), ("~~", "~~"), ("[", "](#Hilfe-N)"))
_CODE_SPANS = ("`git Status`", "`a < b`")

_MARK = re.compile(
    r"""  </?[A-Za-z][\w-]*(?:\s+[\w-]+=(?:"[^"]*"|'[^']*'))*\s*/?> | `[^`]+` | \]\([^()\s]+\)
        | \{\{[^{}]+\}\} | \{[\w.\[\]-]*(?:[:,!][^{}]*)?\} | \$[A-Z]{3}\w* | &\#?\w+;
        | (?<!\d)%(?:\(\w+\)|\d\$)?[-0-9.]*[sdf] | https?://[^\s<>()"*~\]]*[\w/]
        | [\w.]+@\w+\.\w+ | /var/[\w/]+\.\w+ | 👩🏽‍💻""",
    re.VERBOSE,
)
_PARSER = MarkdownIt("commonmark", {"html": False}).enable("strikethrough")


def with_random_marks(sentence: str, generator: random.Random) -> str:
    """With up to three placeholders, and one to three pairs of XML or of Markdown marks."""
    is_xml, numbers = generator.random() < 0.6, count(1)

    def pick(choices: Sequence[str]) -> str:
        return re.sub(r"N(?![a2])", str(next(numbers)), generator.choice(choices))

    words = (html.escape(sentence, quote=False) if is_xml else sentence).split()
    for _ in range(generator.randint(0, 3)):
        choices = _PLACEHOLDERS + (_EMPTY_TAGS if is_xml else _CODE_SPANS)
        words.insert(generator.randrange(len(words) or 1), pick(choices))
    # A pair starts and ends at a letter or a digit, as Markdown demands.
    starts = [at for at, word in enumerate(words) if word[0].isalnum() and "/" not in word]
    ends = [at for at, word in enumerate(words) if re.fullmatch(r"\w+[.,:!?]?", word)]
    spans: list[tuple[int, int]] = []
    for _ in range(generator.randint(1, 3) if starts else 0):
        start = generator.choice(starts)
        end = generator.choice([at for at in ends if start <= at < start + 6] or [-1])
        if end >= 0 and not any(a < start <= b < end or start < a <= end < b for a, b in spans):
            spans.append((start, end))
    pairs = generator.sample(_TAGS if is_xml else _MARKDOWN, len(spans))
    for (start, end), pair in zip(sorted(spans, key=lambda s: s[1] - s[0]), pairs, strict=True):
        words[start] = pick(pair[:1]) + words[start]
        word = words[end].rstrip(".,:!?")
        words[end] = word + pick(pair[1:]) + words[end][len(word) :]
    return " ".join(words)


def marks_in(text: str) -> Counter[str]:
    return Counter(_MARK.findall(text))


def is_well_formed(source: str, translation: str) -> bool:
    """Whether a parser finds the source's elements: in XML nested alike, and not emptied."""
    elements = _xml_elements(source) if "</" in source or "/>" in source else None
    if elements is not None:
        return _xml_elements(translation) == elements
    return _markdown_elements(translation) == _markdown_elements(source)


def measure(
    translator: Translator, sentences: Sequence[str], nbest: int = 1
) -> tuple[Row, list[str]]:
    """The totals over all entries of the lists, and each faulty line with its translation."""
    totals: Counter[str] = Counter()
    faults = []
    for source, entries in zip(sentences, translator.stream(sentences, nbest), strict=True):
        wanted = marks_in(source)
        for entry in entries:
            found, is_sound = marks_in(entry.text), is_well_formed(source, entry.text)
            totals.update(
                translations=1,
                marks=wanted.total(),
                survived=(wanted & found).total(),
                invented=(found - wanted).total(),
                well_formed=int(is_sound),
            )
            if found != wanted or not is_sound:
                faults.append(f"{source}\t{entry.text}")
    return {"sentences": len(sentences), **totals}, faults


def _xml_elements(text: str) -> Counter[tuple[object, ...]] | None:
    def paths(parent: ElementTree.Element, above: tuple[str, ...]) -> Iterator[tuple[object, ...]]:
        for child in parent:
            path = (*above, f"{child.tag} {child.attrib}")
            yield (*path, bool(len(child) or (child.text or "").strip()))
            yield from paths(child, path)

    try:
        return Counter(paths(ElementTree.fromstring(f"<line>{text}</line>"), ()))
    except ElementTree.ParseError:
        return None


def _markdown_elements(text: str) -> Counter[str]:
    """Not their nesting, since `***a***` does not tell which pair is the outer one."""
    (line,) = _PARSER.parseInline(text)
    return Counter(f"{t.type} {t.attrs}" for t in line.children or () if "text" not in t.type)
