"""A rule as a model stores it."""

from dataclasses import dataclass

from lrhiero.grammar.symbols import Gap, format_side


@dataclass(frozen=True)
class Rule:
    lhs: str
    source: tuple[str | Gap, ...]
    target: tuple[str | Gap, ...]
    alignment: tuple[tuple[int, int], ...]
    """Links between words, by their places among the symbols."""
    features: dict[str, float]
    log_orientations: tuple[float, ...]
    """In the order of ORIENTATIONS; empty without a reordering model."""

    def __str__(self) -> str:
        sides = (format_side(list(side)) for side in (self.source, self.target))
        return " ||| ".join([f"[{self.lhs}]", *sides])
