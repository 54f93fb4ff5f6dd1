"""Language codes, and the two that a pair's name holds."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, StringConstraints

UNDETERMINED = "und"

_CODE = r"[a-z]{2,3}(?:[-_](?:[A-Z][a-z]{3}|[A-Z]{2}|\d{3})|_[a-z]{2})*"


def _norwegian_is_not_false(code: Any) -> Any:
    return "no" if code is False else code  # YAML reads a bare `no` as a boolean.


def with_short_code(code: str) -> str:
    """`zh_Hans` for `zho_Hans` and `cmn_Hans`: every stage knows languages by two letters."""
    base = base_language(code)
    # `src` is also a dialect of Sardinian.
    if len(base) != 3 or base in (UNDETERMINED, "src"):
        return code
    from langcodes.data_dicts import LANGUAGE_REPLACEMENTS, NORMALIZED_MACROLANGUAGES

    short = LANGUAGE_REPLACEMENTS.get(base) or NORMALIZED_MACROLANGUAGES.get(base, base)
    return short + code[3:] if len(short) == 2 else code


Language = Annotated[
    str,
    StringConstraints(pattern=r"^[A-Za-z]{2,3}([-_][A-Za-z0-9]+)*$"),
    BeforeValidator(_norwegian_is_not_false),
    AfterValidator(with_short_code),
]


def is_language_code(text: str) -> bool:
    return re.fullmatch(_CODE, text) is not None


def languages_in(pair_name: str) -> tuple[str, str] | None:
    """The codes in a name such as `de-en`, `pt-BR-en` or `zh_CN-en-small`."""
    found = re.fullmatch(rf"({_CODE})[-_]({_CODE})(?:[-_.].+)?", pair_name)
    return (found[1], found[2]) if found else None


def base_language(code: str) -> str:
    """`pt` for `pt-BR`."""
    return re.split("[-_]", code)[0].lower()
