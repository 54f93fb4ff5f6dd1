"""What the title of a column says: a language, a side, or neither."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lrhiero.config.languages import UNDETERMINED, base_language, is_language_code
from lrhiero.corpus.languages.codes import (
    in_region,
    is_widespread,
    plain_language,
    standard_tag,
    tag_of_code,
    tag_of_name,
)

KEY_TITLES = {"id", "key", "no", "nr", "#", "name", "index", "schlüssel", "identifier"}

_SIDE_TITLES = (
    {"source", "src", "original", "input", "msgid", "quelle", "quelltext", "ausgangstext"}
    | {"ausgangssprache", "quellsprache", "origen"},
    {"target", "tgt", "trg", "reference", "references", "ref", "refs", "translation"}
    | {"translated", "output", "msgstr", "ziel", "zieltext", "übersetzung", "traduction"}
    | {"zielsprache", "cible", "traducción", "destino"},
)
_FILLERS = {"text", "sentence", "sentences", "sent", "string", "value", "segment", "translations"}
_FILLERS |= {"phrase", "word", "term", "content", "message", "satz", "texte", "texto", "version"}
_FILLERS |= {"words", "terms", "phrases", "texts", "strings", "wort", "begriff", "sätze"}
_USUAL_HEADERS = re.compile(
    r"front\tback|question\tanswer|prompt\t(completion|response)|text\ttranslation|0\t1"
    r"|((column|col|field|sentence|sent|text|language|lang|l)[ _]?)[01a]\t\2[12b]"
)
"""They tell neither a language nor a side."""
_BRACKETED = re.compile(r"([^(\[]+?)\s*[(\[]([^()\[\]]+)[)\]]")
_LANGUAGE_WORDS = {"lang", "language", "locale", "code"}
_WORD = re.compile(r"[A-Z]?[a-z]+(?=[A-Z])|(?:[^\W_]|[\u0900-\u0eff])+")
_MAX_LENGTH = 60


class Title(NamedTuple):
    language: str | None = None
    side: int | None = None
    """0 for the source, and 1 for the target."""
    language_of_side: int | None = None
    """For a column such as `src_lang`, whose cells name a side's language."""


@lru_cache(maxsize=4096)
def read_title(title: str, languages: tuple[str, ...] = ()) -> Title:
    """A rare language counts only if it is among `languages`, since `key` is the code of one."""
    title = title.strip()
    if len(title) > _MAX_LENGTH:
        return Title()
    words = [word for word in _WORD.findall(title) if not (word.isdigit() and len(word) < 3)]
    lowered = {word.lower() for word in words}
    side = next((n for n, titles in enumerate(_SIDE_TITLES) if lowered & titles), None)
    usual = _FILLERS.union(*_SIDE_TITLES)
    rest = [word for word in words if word.lower() not in usual]
    if not rest:
        return Title(side=side)
    if lowered - usual <= _LANGUAGE_WORDS:
        return Title(language_of_side=side)
    last = title.rpartition(".")[2]
    # `pt_BR`; `translation.de`; `text_de`; `Source (German)`; `German (de-AT)`.
    for text in (title, last, "-".join(rest), " ".join(rest), _code_after_name(rest)):
        if language := _language(text, languages):
            return Title(language, side)
    language = _with_remark(title, languages) or _of_adjective(rest, words)
    return Title(language, side) if language else Title()


def is_header(cells: Sequence[str], languages: tuple[str, ...]) -> bool:
    """Whether a row names two columns. `es` and `it` are also a German word and its English."""
    titles = [read_title(cell, languages) for cell in cells]
    named = {title.language for title in titles if title.language}
    wanted = set(map(plain_language, languages)) - {UNDETERMINED}
    is_meant = not wanted or any(plain_language(language) in wanted for language in named)
    if len(named) > 1 and (is_meant or sum(bool(tag_of_name(cell)) for cell in cells) > 1):
        return True
    sides = {title.side for title in titles if not title.language} - {None}
    if len(sides) == 2 or (sides and named and is_meant):
        return True
    if {0, 1} <= {title.language_of_side for title in titles}:
        return True
    filled = [cell.strip().lower() for cell in cells if cell.strip()]
    if _USUAL_HEADERS.fullmatch("\t".join(filled)):
        return True
    if len(filled) == 2:
        other = [cell for cell in filled if cell not in ("key", "id")]
        return len(other) == 1 and (other[0] in _FILLERS or read_title(other[0]) != Title())
    return len(filled) > 2 and filled[0] in KEY_TITLES and max(map(len, filled)) <= _MAX_LENGTH


def _with_remark(title: str, languages: tuple[str, ...]) -> str | None:
    """`German (Austria)` and `de (Deutsch)`, but not `German (notes)`."""
    if not (found := _BRACKETED.fullmatch(title)) or not (tag := _language(found[1], languages)):
        return None
    return tag if tag_of_name(found[2]) == tag else in_region(tag, found[2].strip())


def _of_adjective(rest: list[str], words: list[str]) -> str | None:
    """As in `Deutscher Text`."""
    return tag_of_name(re.sub("e[rs]?$", "", rest[0])) if len(rest) == 1 < len(words) else None


def _code_after_name(words: list[str]) -> str:
    code, name = tag_of_code("-".join(words[1:])), tag_of_name(words[0])
    return code if code and name and plain_language(code) == plain_language(name) else ""


def _language(text: str, languages: tuple[str, ...]) -> str | None:
    if text in languages and text != UNDETERMINED:
        return text
    tag = standard_tag(text)
    has_script = "_" in text or "-" in text
    if not tag or not (is_widespread(tag) or has_script or tag in languages):
        return None
    return text if is_language_code(text) and len(base_language(text)) == 2 else tag
