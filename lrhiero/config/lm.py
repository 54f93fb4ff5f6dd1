"""Settings of the language models over words and over word classes."""

from pydantic import Field

from lrhiero.config.base import Settings

MAX_ORDER = 6
"""The longest n-gram that KenLM loads as it is built by default."""


class LanguageModelSettings(Settings):
    """How the language model is estimated."""

    order: int = Field(default=5, ge=1, le=MAX_ORDER)
    """The length of the longest n-grams."""


class ClassLanguageModelSettings(LanguageModelSettings):
    """How words are clustered, and the language model over their classes."""

    order: int = Field(default=6, ge=1, le=MAX_ORDER)
    """The length of the longest n-grams of classes."""
    classes: int = Field(default=200, ge=2, le=2000)
    """The number of word classes."""
    passes: int = Field(default=10, ge=1, le=1000)
    """The most passes of the exchange algorithm over the vocabulary."""
