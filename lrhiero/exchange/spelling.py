"""Plain text to and from a model that was packed from an escaped or factored table.

The model keeps its entities, since a binary language model cannot be spelt anew.
"""

import re
from collections import Counter
from collections.abc import Collection
from typing import Literal, Self

from pydantic import Field, ValidationError

from lrhiero.config.base import Settings
from lrhiero.corpus.reading.moses_words import (
    ENTITIES,
    ENTITY,
    count_factors,
    first_factor,
    without_entities,
)
from lrhiero.errors import InputError
from lrhiero.lm.vocabulary import BEGIN, END, UNKNOWN
from lrhiero.model.manifest import MANIFEST
from lrhiero.model.store import Model

Words = Literal["plain", "as-written"]

_ENTITY_OR_CHARACTER = re.compile(rf"{ENTITY.pattern}|[&'\"<>|\[\]]")
_DOMINANCE = 10


class Spelling(Settings):
    """By default it changes nothing."""

    source_entities: tuple[str, ...] = ()
    target_entities: tuple[str, ...] = ()
    source_factors: int = Field(default=1, ge=1)
    """Of the table's words, before all but the first were dropped."""

    @classmethod
    def of(cls, model: Model) -> Self:
        try:
            return cls.model_validate(model.provenance.get("spelling", {}))
        except ValidationError:
            raise InputError("damaged: `spelling` is not valid", model.path / MANIFEST) from None

    def for_model(self, sentence: str) -> str:
        """Text that is already spelt as for Moses is taken too."""
        if self.source_factors > 1 and count_factors(sentence.split()) == self.source_factors:
            sentence = " ".join(map(first_factor, sentence.split()))
        return with_entities(sentence, self.source_entities)

    def for_target(self, text: str) -> str:
        """Of words that a user gives for the translation."""
        return with_entities(text, self.target_entities)

    def for_user(self, translation: str, original: str) -> str:
        """A sentence that came with entities is answered with them."""
        used = self.source_entities + self.target_entities
        if not used or ENTITY.search(original):
            return translation
        return ENTITY.sub(lambda it: ENTITIES[it[0]] if it[0] in used else it[0], translation)


def with_entities(text: str, entities: tuple[str, ...]) -> str:
    """Nothing is escaped twice."""
    if not entities:
        return text
    spellings = {ENTITIES.get(entity): entity for entity in entities}
    return _ENTITY_OR_CHARACTER.sub(lambda found: spellings.get(found[0], found[0]), text)


def usual_entities(words: Counter[str]) -> tuple[str, ...]:
    """Those that stand for their character nearly everywhere. Pipelines escape different ones."""
    counts: Counter[str] = Counter()
    for word, count in words.items():
        for spelling in _ENTITY_OR_CHARACTER.findall(word):
            counts[spelling] += count
    return tuple(e for e, plain in ENTITIES.items() if counts[e] > _DOMINANCE * counts[plain])


def spellings_for(vocabulary: Collection[str], words: Counter[str]) -> dict[str, str]:
    """For the words of a language model that a grammar has with other entities, or with none."""
    lacking = {without_entities(word): word for word in words if word not in vocabulary}
    unused = (
        word for word in vocabulary if word not in words and word not in (BEGIN, END, UNKNOWN)
    )
    spare = {without_entities(word): word for word in unused}
    return {spare[plain]: word for plain, word in lacking.items() if plain in spare}
