"""A YAML file as plain data that remembers its lines. No tag in it can make an object."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from lrhiero.errors import InputError

MAX_VALUES = 100_000
"""After aliases are expanded."""

_CONSTANTS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"-?(0|[1-9][0-9_]{0,24})")
_DECIMAL = re.compile(r"-?\d+\.\d+|-?\d+(\.\d+)?e-\d{1,3}")

Place = tuple[str | int, ...]
"""The keys and list positions that lead to a value."""


class Document:
    """Only `true` and `false` are booleans, so the language code `no` stays a word."""

    def __init__(self, text: str, path: Path | None) -> None:
        self.path = path
        self._lines: dict[Place, int] = {}
        self._values = 0
        try:
            root = yaml.compose(text, yaml.BaseLoader)
            self.data = None if root is None else self._build(root, ())
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else None
            hint = "; indent with spaces" if "'\\t'" in str(error.problem) else ""
            if typed := re.search("(?m)(^ *|[:-])\xa0", text):
                line, hint = text.count("\n", 0, typed.start()) + 1, "; replace the no-break space"
            raise InputError(f"not valid YAML: {error.problem}{hint}", path, line) from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise InputError(f"not valid YAML: {error.reason}", path, line) from None
        except RecursionError:
            raise InputError("nested too deeply, or an alias holds itself", path) from None

    def has(self, place: Place) -> bool:
        return place in self._lines

    def line_of(self, place: Sequence[str | int]) -> int | None:
        """The line of the value, or of the nearest one around it that the file has."""
        found: Place = ()
        for step in place:
            # A list of one item may be written as the item, so a position can be missing.
            if (*found, step) in self._lines:
                found = (*found, step)
        return self._lines.get(found) if self.path else None

    def _build(self, node: yaml.Node, place: Place) -> Any:
        self._values += 1
        if self._values > MAX_VALUES:
            raise InputError(f"more than {MAX_VALUES:,} values", self.path)
        if place:
            self._lines.setdefault(place, node.start_mark.line + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self._build(item, (*place, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._build_mapping(node, place)
        return node.value if getattr(node, "style", None) else _plain_value(node.value)

    def _build_mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise InputError("a key must be a single word", self.path, line)
            if key.value in own:
                raise InputError(f"`{key.value}` is given twice", self.path, line)
            if key.value == "<<" and isinstance(value, yaml.MappingNode):
                inherited |= self._build(value, place)
            else:
                self._lines[(*place, key.value)] = line
                own[key.value] = self._build(value, (*place, key.value))
        return inherited | own


def _plain_value(text: str) -> Any:
    if text.lower() in _CONSTANTS:
        return _CONSTANTS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text.replace("_", ""))
    return float(text) if _DECIMAL.fullmatch(text) else text
