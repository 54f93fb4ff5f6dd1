"""Named values as other tools write them, in n-best lists and in files of weights.

Moses gives some features several values: `TM0= -1.5 -2`. Here those are `TM0[0]` and `TM0[1]`.
"""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import groupby
from pathlib import Path

from lrhiero.corpus.reading.text import read_all_lines, split_words
from lrhiero.errors import InputError
from lrhiero.exchange.weights.old_moses import is_old_ini, old_weights

NUMBER = r"[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|(?i:inf|infinity|nan))"

_UNNAMED = "feature"
_LARGEST = 1e30
"""Optimisers work in single precision."""

_NUMBER = re.compile(NUMBER)
_NAME = re.compile(rf"(.+)[=:]({NUMBER})?")
_COMMENT = re.compile(r"(^|\s)#.*", re.DOTALL)
_JOSHUA_SETTING = re.compile(r"feature[-_]function\s*=")
_INDEX = re.compile(r"\[\d+\]$")


def is_named(field: str) -> bool:
    """Whether the field begins with a feature's name."""
    return any(_NAME.fullmatch(token) for token in split_words(field)[:1])


def parse_features(field: str) -> dict[str, float]:
    """Reads `name= 1 2`, `name: 1 2`, `name=1` and bare numbers. Raises ValueError."""
    groups: dict[str, list[float]] = {}
    name = _UNNAMED
    for token in split_words(field):
        if _NUMBER.fullmatch(token):
            groups.setdefault(name, []).append(_finite(token, name))
        elif named := _NAME.fullmatch(token):
            name, value = named.groups()
            groups.setdefault(name, []).extend([_finite(value, name)] if value else [])
        else:
            raise ValueError(f"{token[:40]!r} is neither a number nor a name that ends in `=`")
    if not groups:
        raise ValueError("there are no features")
    features = {}
    for name, values in groups.items():
        if not values:
            raise ValueError(f"{name} has no value")
        for index, value in enumerate(values):
            features[name if len(values) == 1 else f"{name}[{index}]"] = value
    return features


def _finite(token: str, name: str) -> float:
    value = float(token)
    if math.isnan(value) or abs(value) > _LARGEST:
        raise ValueError(f"{name} is {token}, but must be finite and at most {_LARGEST:g} in size")
    return value


def read_weights(path: Path, encoding: str | None = None) -> dict[str, float]:
    return parse_weights(read_all_lines(path, encoding), path)


def parse_weights(text: Iterable[str], path: Path) -> dict[str, float]:
    """`name value` or `name= value ...` lines, or the weights in a moses.ini or joshua.config."""
    lines = [_COMMENT.sub("", line).strip() for line in text]
    wanted = "[weight]" not in lines
    is_joshua_config = any(map(_JOSHUA_SETTING.match, lines))
    weights: dict[str, float] = {}
    for number, line in old_weights(lines, path) if is_old_ini(lines) else enumerate(lines, 1):
        if re.fullmatch(r"\[[\w-]+\]", line):
            wanted = line == "[weight]"
        elif wanted and line and not (is_joshua_config and "=" in line):
            line = re.sub(r"(?<=\S)\s+=", "=", line, count=1)
            name, *values = split_words(line)
            try:
                given = parse_features(line if is_named(name) else " ".join([f"{name}=", *values]))
            except ValueError as error:
                raise InputError(str(error), path, number) from None
            if repeated := sorted(given.keys() & weights.keys()):
                raise InputError(f"{repeated[0]} already has a weight", path, number)
            weights |= given
    if not weights:
        raise InputError("the file holds no weights", path)
    return weights


def format_weights(weights: Mapping[str, float], moses: bool = False) -> str:
    """`name value` lines, or the lines of a moses.ini's `[weight]` section."""
    if not moses:
        return "".join(f"{name} {weight:.8g}\n" for name, weight in weights.items())
    return "".join(
        f"{group}= {' '.join(f'{weights[name]:.8g}' for name in names)}\n"
        for group, names in groupby(weights, lambda name: _INDEX.sub("", name))
    )
