"""What is wrong with a config, in the user's terms and all at once."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from lrhiero.config.document import Document, Place
from lrhiero.errors import InputError, LrhieroError

_CAUSES = {
    "missing": "is missing",
    "model_type": "should be a mapping of keys to values",
    "dict_type": "should be a mapping of keys to values",
    "tuple_type": "should be a list",
}


class Problems:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._found: dict[str, None] = {}

    def add(self, cause: str, *places: Place) -> None:
        """The problem is put at the first of `places` that the file has in full, or at the last."""
        line_of = self._document.line_of
        place = next((each for each in places if self._document.has(each)), places[-1])
        path = ".".join(step for step in place if isinstance(step, str))
        text = f"{path}: {cause}" if path else cause
        self._found[str(InputError(text, self._document.path, line_of(place)))] = None

    def add_invalid(self, error: ValidationError, model: type[BaseModel], *roots: Place) -> None:
        """`roots` are where the file may have given the model's keys."""
        details = error.errors(include_url=False)
        for detail in details:
            place = detail["loc"]
            # A list whose items were refused is not also too short.
            if detail["type"] == "too_short" and any(
                other is not detail and other["loc"][: len(place)] == place for other in details
            ):
                continue
            if detail["type"] == "extra_forbidden":
                cause = _unknown_key(model, place)
            else:
                message = detail["msg"].removeprefix("Value error, ").removeprefix("Input ")
                cause = _CAUSES.get(detail["type"], message)
            self.add(cause, *((*root, *place) for root in (*roots, roots[0])))

    def as_error(self) -> LrhieroError:
        return LrhieroError("\n".join(self._found))

    def raise_any(self) -> None:
        if self._found:
            raise self.as_error()


def _unknown_key(model: type[BaseModel], place: Place) -> str:
    *above, key = place
    for step in above:
        if isinstance(step, str) and step in model.model_fields:
            model = next(_models_in(model.model_fields[step].annotation), model)
    known = _dotted_keys(model)
    # A key of the wrong section is likelier than a misspelling of one that is unlike it.
    if sections := [f"`{path.partition('.')[0]}`" for path in known if path.endswith(f".{key}")]:
        return f"unknown key here; it belongs under {' or '.join(sections)}"
    nearest = get_close_matches(str(key), list(model.model_fields), 1, 0)[0]
    return f"unknown key; the nearest valid one is `{nearest}`"


def _dotted_keys(model: type[BaseModel]) -> Iterator[str]:
    for name, field in model.model_fields.items():
        yield name
        for inner in _models_in(field.annotation):
            yield from (f"{name}.{key}" for key in inner.model_fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
