"""WMT's test sets: SGML with a file for each side, and XML with all sides in one."""

import logging
import re
from collections import defaultdict
from xml.etree.ElementTree import Element
from xml.sax.saxutils import unescape

from lrhiero.config.inputs import File
from lrhiero.corpus.languages.codes import plain_language
from lrhiero.corpus.reading.formats.xml import read_elements, text_of
from lrhiero.corpus.reading.text import read_all_lines
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

Segments = dict[tuple[str, str], str]
"""The text of one source or translator, by the ids of its document and segment."""

_SGML_START = re.compile(r"\s*(<[?!][^<>]*>\s*)*<(srcset|refset|tstset|mteval)\b", re.IGNORECASE)
# SGML test sets hold bare & and <, so an XML parser cannot read them.
_SGML_TAG = re.compile(r"<(doc|refset|seg|/seg)(\s[^<>]*)?>", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""\b(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")


def is_sgml(start: str) -> bool:
    return _SGML_START.match(start) is not None


def read_sgml(file: File) -> list[Segments]:
    """The segments of each translator in the file."""
    text = "\n".join(read_all_lines(file.local, file.encoding))

    def fault(cause: str, tag: re.Match[str]) -> InputError:
        return InputError(cause, file.local, text.count("\n", 0, tag.start()) + 1)

    translators: defaultdict[tuple[str, str], Segments] = defaultdict(dict)
    attributes: defaultdict[str, dict[str, str]] = defaultdict(dict)
    opened = None
    for tag in _SGML_TAG.finditer(text):
        name = tag[1].lower()
        if bool(opened) != (name == "/seg"):
            raise fault("<seg> and </seg> do not pair up", opened or tag)
        if opened:
            translator = attributes["refset"].get("refid", ""), attributes["doc"].get("sysid", "")
            segments = translators[translator]
            key = (
                attributes["doc"].get("docid", ""),
                attributes["seg"].get("id", str(len(segments))),
            )
            if key in segments:
                raise fault(f"document {key[0]!r} has a second segment {key[1]}", opened)
            segments[key] = unescape(
                text[opened.end() : tag.start()], {"&quot;": '"', "&apos;": "'"}
            )
        found = _ATTRIBUTE.findall(tag[2] or "")
        attributes[name] = {attribute.lower(): "".join(value) for attribute, *value in found}
        opened = tag if name == "seg" else None
    if opened:
        raise fault("<seg> is never closed", opened)
    if not translators:
        raise InputError("the test set has no <seg> elements", file.local)
    return list(translators.values())


def read_wmt_xml(file: File, languages: tuple[str, str]) -> list[tuple[str, ...]]:
    """Rows of a source sentence and its references, in the direction of `languages`.

    Only translators of all the sentences are kept, since each sentence needs as many references.
    """
    texts: defaultdict[tuple[str, str, str], Segments] = defaultdict(dict)
    for number, document in enumerate(read_elements(file, "doc")):
        for side in _sides(document):
            segments = texts[
                plain_language(side.get("lang", "")), side.tag, side.get("translator", "")
            ]
            for position, segment in enumerate(side.iter("seg")):
                segments[str(number), segment.get("id", str(position))] = text_of(segment)

    sources, translations = (
        [segments for key, segments in texts.items() if key[0] == plain_language(language)]
        for language in languages
    )
    if not sources or not translations:
        found = ", ".join(sorted({language for language, _, _ in texts})) or "it has none"
        cause = f"the test set lacks {' or '.join(languages)}; set `languages` to two of: {found}"
        raise InputError(cause, file.local)
    source, fullest = max(sources, key=len), max(translations, key=len)
    keys = [key for key in source if key in fullest]
    references = [segments for segments in translations if all(key in segments for key in keys)]
    if len(keys) < len(source) or len(references) < len(translations):
        logger.warning(
            "%s: left out %d sentences without a reference, and %d incomplete references",
            *(file.local, len(source) - len(keys), len(translations) - len(references)),
        )
    return [tuple(segments[key] for segments in (source, *references)) for key in keys]


def wmt_xml_languages(file: File) -> list[str]:
    """The languages of the first document, the source's first."""
    document = next(read_elements(file, "doc"), Element("doc"))
    return list(dict.fromkeys(side.get("lang", "") for side in _sides(document)))


def _sides(document: Element) -> list[Element]:
    return document.findall("src") + document.findall("ref")
