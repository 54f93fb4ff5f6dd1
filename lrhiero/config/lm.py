"""Settings of the language models over words and over word classes."""

from pydantic import Field, NonNegativeInt, field_validator

from lrhiero.config.base import Settings

MAX_ORDER = 6
"""The longest n-gram that KenLM loads as it is built by default."""


class LanguageModelSettings(Settings):
    """How the language model is estimated."""

    order: int = Field(default=5, ge=1, le=MAX_ORDER)
    """The length of the longest n-grams."""
    # Dumped only if set, so that the recipes of whole models don't hold it.
    prune: tuple[NonNegativeInt, ...] = Field(default=(), exclude_if=lambda prune: not prune)
    """For each length from 1, n-grams that occur at most so often are left out, as by lmplz.
    The last number holds for longer ones too: [0, 0, 1] drops singletons of 3 words or more."""

    @field_validator("prune")
    @classmethod
    def _keep_the_parts_of_what_is_kept(cls, prune: tuple[int, ...]) -> tuple[int, ...]:
        if prune and (prune[0] or list(prune) != sorted(prune) or len(prune) > MAX_ORDER):
            raise ValueError(
                f"expected up to {MAX_ORDER} numbers that start at 0 and never fall,"
                " such as [0, 0, 1]"
            )
        return prune

    def pruned_up_to(self, length: int) -> int:
        return self.prune[min(length, len(self.prune)) - 1] if self.prune else 0


class ClassLanguageModelSettings(LanguageModelSettings):
    """How words are clustered, and the language model over their classes."""

    order: int = Field(default=6, ge=1, le=MAX_ORDER)
    """The length of the longest n-grams of classes."""
    classes: int = Field(default=200, ge=2, le=2000)
    """The number of word classes."""
    passes: int = Field(default=10, ge=1, le=1000)
    """The most passes of the exchange algorithm over the vocabulary."""
