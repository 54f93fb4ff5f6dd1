"""Settings of a selected grammar, which is small and serves any text."""

from pydantic import Field

from lrhiero.config.base import Settings


class SelectionSettings(Settings):
    """Which rules stay. They keep their features, and the others are never written."""

    min_sentences: int = Field(default=2, ge=1, le=1_000_000)
    """From how many sentence pairs a rule without gaps must have been extracted."""
    min_sentences_with_gaps: int = Field(default=2, ge=1, le=1_000_000)
    """The same for a rule with gaps."""
    spared_length: int = Field(default=2, ge=1, le=100)
    """A rule without gaps and of up to this many source words need be seen only once."""
    per_source: int | None = Field(default=20, ge=1)
    """Of the rules that are frequent enough, a source side keeps this many, by their counts."""
    max_rules: int | None = Field(default=None, ge=1)
    """Beyond this many rules the rarest go, but never the best one of a single word."""
