"""Whether whole files keep their structure. gettext, libxml2 and a renderer are the judges."""

import re
import subprocess
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from lxml import etree
from markdown_it import MarkdownIt

from benchmarks.tables import Row
from lrhiero import Translator
from lrhiero.corpus.reading.verbatim import read_content
from lrhiero.documents.files import FORMATS, format_of
from lrhiero.documents.translating import translate_contents
from lrhiero.errors import InputError

_RENDERER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
_VERBATIM = ("script", "style", "code", "pre", "kbd", "textarea")
_NEW_ATTRIBUTES = ("state", "subState", "target-language", "trgLang")


def catalog_errors(catalog: bytes) -> str:
    """What `msgfmt --check` refuses, once no message is marked as fuzzy."""
    unmarked = re.sub(rb"(?m)^(#,[^\r\n]*?) ?\bfuzzy,?", rb"\1", catalog)
    command = ["msgfmt", "--check", "--output-file=-", "-"]
    done = subprocess.run(command, input=unmarked, capture_output=True, check=False)
    return done.stderr.decode(errors="replace") if done.returncode else ""


def html_elements(page: bytes) -> Counter[object]:
    """Each element and comment with its attributes and ancestors, and the text of code."""
    root = etree.fromstring(b"<!---->" + page, etree.HTMLParser(huge_tree=True))
    return Counter(
        (
            # `***a***` does not tell which pair is the outer one.
            tuple(sorted(map(_label, node.iterancestors()))),
            _label(node),
            "".join(node.itertext()) if node.tag in _VERBATIM else "",
        )
        for node in (() if root is None else root.iter())
    )


def markdown_elements(text: bytes) -> Counter[object]:
    page = _RENDERER.render(text.decode("utf-8-sig", "replace"))
    return html_elements(f"<meta charset=utf-8>{page}".encode())


def keeps_xliff(source: bytes, translation: bytes) -> bool:
    """All but the targets is the same, and a target that changed has its source's elements."""
    (old, old_errors), (new, new_errors) = map(_xml, (source, translation))
    if new_errors > old_errors:
        return False
    before = {(_place(target), _spelled(target)) for target in old.iter("{*}target")}
    for target in new.iter("{*}target"):
        if (_place(target), _spelled(target)) not in before:
            sources = [*target.itersiblings("{*}seg-source", "{*}source", preceding=True)]
            if not sources or _inline(sources[0]) != _inline(target):
                return False
    return _without_targets(old) == _without_targets(new)


_KEEPS: dict[str, Callable[[bytes, bytes], bool]] = {
    "po": lambda _, translation: not catalog_errors(translation),
    "xliff": keeps_xliff,
    "html": lambda *sides: html_elements(sides[0]) == html_elements(sides[1]),
    "markdown": lambda *sides: markdown_elements(sides[0]) == markdown_elements(sides[1]),
}


def measure(
    translator: Translator, files: Sequence[Path], folder: Path
) -> tuple[list[Row], list[str]]:
    """A row for each format, and each file that is refused or loses its structure."""
    totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
    faults = []
    folder.mkdir(parents=True, exist_ok=True)
    for number, path in enumerate(files, 1):
        if (kind := format_of(path)) not in FORMATS:
            raise InputError("this is not PO, XLIFF, HTML or Markdown", path)
        try:
            with path.open("rb") as stream:
                document = FORMATS[kind](source := read_content(stream, path), path)
            contents = [passage.content for passage in document.passages(translator.languages)]
        except InputError as error:
            totals[kind].update(files=1, refused=1)
            faults.append(f"{path}\t{error}")
            continue
        texts = translate_contents(translator, contents)
        result = document.file.edited(document.edits(texts))
        (folder / f"{number}-{path.name.removesuffix('.gz')}").write_bytes(result)
        if not (is_sound := _KEEPS[kind](source, result)):
            faults.append(f"{path}\tits structure has changed")
        changed = sum(new not in (None, c.typed) for new, c in zip(texts, contents, strict=True))
        totals[kind].update(files=1, sound=int(is_sound), changed=changed, left=texts.count(None))
    columns = "files", "refused", "sound", "changed", "left"
    return [{"format": kind} | {c: totals[kind][c] for c in columns} for kind in totals], faults


def _xml(content: bytes) -> tuple[Any, int]:
    """With its number of errors. Tools leave prefixes undeclared, and write control characters."""
    parser = etree.XMLParser(recover=True)
    return etree.fromstring(content.lstrip(), parser), len(parser.error_log)


def _label(node: Any) -> str:
    return f"{node.tag} {sorted(node.attrib.items())}" if isinstance(node.tag, str) else str(node)


def _spelled(node: Any) -> bytes:
    return etree.tostring(node, with_tail=False)


def _place(node: Any) -> str:
    return node.getroottree().getpath(node)


def _inline(side: Any) -> Counter[tuple[str, str]]:
    def label(node: Any) -> str:
        return "" if node is side else node.get("mid") or _label(node)

    return Counter((label(node.getparent()), label(node)) for node in side.iterdescendants())


def _without_targets(root: Any) -> list[tuple[str, str]]:
    etree.strip_elements(root, "{*}target")
    etree.strip_attributes(root, *_NEW_ATTRIBUTES)
    return [(_label(node), f"{node.text or ''}{node.tail or ''}".strip()) for node in root.iter()]
