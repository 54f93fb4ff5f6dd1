"""Settings that come from a function's arguments or a command's options, not from a config."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import TypeVar

from pydantic import ValidationError

from lrhiero.config.base import Settings
from lrhiero.errors import LrhieroError

Kind = TypeVar("Kind", bound=Settings)


def validated(kind: type[Kind], given: Mapping[str, object]) -> Kind:
    for name in given:
        if name not in kind.model_fields:
            nearest = get_close_matches(name, kind.model_fields, 1, 0)[0]
            raise LrhieroError(f"there is no setting {name!r}; the nearest is {nearest!r}")
    try:
        return kind.model_validate(dict(given))
    except ValidationError as error:
        first = error.errors()[0]
        place = [f"{first['loc'][0]} is {first['input']!r}"] if first["loc"] else []
        cause = first["msg"].removeprefix("Value error, ").replace("Input should", "it should")
        raise LrhieroError(": ".join([*place, cause])) from None


def changed(settings: Kind, changes: Mapping[str, object]) -> Kind:
    return validated(type(settings), {**settings.model_dump(), **changes})
