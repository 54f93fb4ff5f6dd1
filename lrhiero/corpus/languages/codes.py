"""Codes and names of languages, such as `deu`, `zho_Hans` and `Deutsch`, as standard tags."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from lrhiero.config.languages import base_language, with_short_code

_CODE = re.compile(r"[a-z]{2,3}(?:[-_](?:[a-z]{4}|[a-z]{2}|\d{3})){0,2}", re.IGNORECASE)
_GETTEXT_SCRIPTS = {"latin": "Latn", "cyrillic": "Cyrl"}
_MANY_WRITERS = 300_000
_SAME_LANGUAGE = {"nb": "no", "fil": "tl", "iw": "he", "in": "id", "ji": "yi", "jw": "jv"}


def standard_tag(text: str) -> str | None:
    """The shortest BCP 47 tag for a code or a name. None if it is neither.

    Most words of three letters are the code of some language: see `is_widespread`.
    """
    return tag_of_code(text) or tag_of_name(text)


@lru_cache(maxsize=4096)
def tag_of_code(text: str) -> str | None:
    """`de` for `deu` and `ger`, `zh` for `zho_Hans`, `pt-BR` for `pt_br`."""
    code, _, modifier = text.strip().partition("@")
    if not _CODE.fullmatch(code):
        return None
    from langcodes import Language, LanguageTagError

    try:
        language = Language.get(with_short_code(code), normalize=False)
    except LanguageTagError:
        return None
    if not language.language or language.extlangs or not language.is_valid():
        return None
    script = language.script or _GETTEXT_SCRIPTS.get(modifier)
    usual = Language.make(language.language, territory=language.territory).maximize().script
    script = None if script == usual else script
    return Language.make(language.language, script=script, territory=language.territory).to_tag()


def tag_of_name(text: str) -> str | None:
    """`de` for `German` and `allemand`. Only of widespread languages, as `Label` is one too."""
    from language_data.names import normalize_name

    words = normalize_name(text.encode(errors="replace").decode()).split()
    # `Chinese (Simplified)` is listed as `Simplified Chinese`.
    found = _names().get(" ".join(words)) or _names().get(" ".join(words[1:] + words[:1]))
    tag = tag_of_code(found[0].decode()) if found else None
    return tag if tag and is_widespread(tag) else None


def in_region(tag: str, region: str) -> str | None:
    """`pt-BR` for `pt` and `Brazil`, `Brasilien` or `BR`. A script's name is taken too."""
    from language_data.names import normalize_name

    name = normalize_name(region.encode(errors="replace").decode())
    found = _names(of="territory").get(name) or _names(of="script").get(name)
    return tag_of_code(f"{tag}-{found[0].decode() if found else region}")


def is_widespread(code: str) -> bool:
    """Whether the language has a code of two letters or many writers, unlike `app` and `key`."""
    from language_data.population_data import LANGUAGE_WRITING_POPULATION

    base = base_language(tag_of_code(code) or "")
    return len(base) == 2 or LANGUAGE_WRITING_POPULATION.get(base, 0) >= _MANY_WRITERS


def abbreviates(word: str, language: str) -> bool:
    """Whether it is a country that speaks it, as `cz` is, or the start of its name, as `ch` is."""
    from langcodes import Language

    if Language.make(territory=word.upper()).maximize().language == language != "en":
        return True
    return any(code.decode() == language for _, code in _names("en").items(word))


def plain_language(code: str) -> str:
    """The same for all codes of one language, in any region and script: `zh` for `zho_Hant`."""
    base = base_language(with_short_code(code.partition("@")[0]))
    return _SAME_LANGUAGE.get(base, base)


@lru_cache(maxsize=4096)
def fits(wanted: str, code: str) -> bool:
    """Whether nothing tells them apart: `en-GB` fits `en`, but `zh-TW` fits no `zh` or `zh-CN`."""
    if plain_language(wanted) != plain_language(code):
        return False
    if wanted == code or not (tag_of_code(wanted) and tag_of_code(code)):
        return True
    from langcodes import Language

    one, other = (Language.get(str(tag_of_code(each))) for each in (wanted, code))
    regions = {one.territory, other.territory} - {None}
    return len(regions) < 2 and one.maximize().script == other.maximize().script


def closest_language(wanted: str, codes: Iterable[str]) -> str | None:
    """The code that is `wanted` however it is spelled, or else the nearest of its language."""
    return _closest(wanted, frozenset(codes))


@lru_cache(maxsize=4096)
def _closest(wanted: str, codes: frozenset[str]) -> str | None:
    def distance(code: str) -> tuple[bool, bool, bool, str]:
        is_same = tag_of_code(code) == tag_of_code(wanted)
        return code != wanted, not is_same, not fits(wanted, code), code

    same = [code for code in codes if plain_language(code) == plain_language(wanted)]
    return min(same, key=distance) if len(same) > 1 else next(iter(same), None)


@cache
def _names(written_in: str = "und", of: str = "language") -> Any:
    """The library's own look-up would also take `Germany` and `Englishman` for languages."""
    from language_data.names import load_trie
    from language_data.util import data_filename

    return load_trie(data_filename(f"trie/{written_in}/name_to_{of}.marisa"))
