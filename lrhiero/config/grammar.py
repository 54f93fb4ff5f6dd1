"""Settings of phrase extraction, rule extraction and the reordering model."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from lrhiero.config.base import Settings

MAX_GAPS = 8
"""The most gaps in one rule that the core can hold."""

MAX_FAMILY = 8
"""The most filtered grammars that one job extracts together."""

ORIENTATIONS = tuple(
    f"{direction}_{orientation}"
    for direction in ("previous", "next")
    for orientation in ("monotone", "swap", "discontinuous")
)
"""The columns of a reordering table, and the features that they feed."""

GrammarKind = Literal["gnf", "gnf-brute-force", "hiero", "phrase"]

_LIMITS_BY_KIND: dict[str, dict[str, int | None]] = {
    "gnf": {},
    "gnf-brute-force": {"max_initial_length": 10, "max_source_length": 7},
    "hiero": {"max_initial_length": 10, "max_source_length": 7, "loose_terminals": False},
    "phrase": {"max_initial_length": 7, "max_source_length": 7, "gaps": 0},
}


class GrammarSettings(Settings):
    """Which rules are extracted. The limits default to those of `kind`."""

    kind: GrammarKind = "gnf"
    """`gnf` is the dynamic program; `gnf-brute-force` keeps Hiero's rules that are in GNF."""
    gaps: int = Field(default=2, ge=0)
    """The most non-terminals in a rule."""
    max_initial_length: int | None = Field(default=None, ge=1)
    """The most words on either side of an initial phrase pair; null for any length."""
    max_source_length: int = Field(default=10, ge=1, le=100)
    """The most words and gaps on the source side of a rule."""
    max_terminal_length: int = Field(default=7, ge=1, le=100)
    """The most source words in a rule without gaps."""
    loose_terminals: bool = True
    """Phrase pairs with unaligned words at an edge are rules too. Chiang's grammar has none."""
    max_rules_per_sentence: int = Field(default=100_000, ge=1)
    """A sentence pair that reaches this many rules gives none from its longer phrase pairs."""
    labels: Literal["none", "soft", "strict", "joint"] = "none"
    """Source syntax on non-terminals. A span without a label is an X if `soft`, and no non-terminal
    if `strict`. `joint` sets a strict grammar beside Hiero's, each with features of its own."""
    labels_per_span: int = Field(default=1, ge=1, le=4)
    """How many of the labels of one span are used in training, innermost first."""
    backoff: Literal["none", "words", "phrases", "all"] = "words"
    """The rules that are also kept with X throughout: those for single words, or those without
    gaps. `all` adds the labelled rules to the whole plain grammar, which keeps its own counts."""
    max_labelled_words: int | None = Field(default=None, ge=0, le=100)
    """The most source words in a rule with labels; null for any number. It needs `backoff: all`."""
    # Dumped only if set, so that the recipes of whole grammars don't hold it.
    filtered: bool = Field(default=False, exclude_if=lambda filtered: not filtered)
    """Keep only the rules that fit the dev and test sets. They translate as with the whole grammar,
    which is never written. The model is of no use for other text."""

    @model_validator(mode="before")
    @classmethod
    def _default_to_limits_of_kind(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return _LIMITS_BY_KIND.get(str(given.get("kind", "gnf")), {}) | given

    @model_validator(mode="after")
    def _gaps_fit_the_core(self) -> Self:
        gaps_may_touch = self.kind == "hiero" and self.labels != "none"
        room = self.max_source_length if gaps_may_touch else (self.max_source_length + 1) // 2
        if min(self.gaps, room) > MAX_GAPS:
            raise ValueError(f"a rule can hold at most {MAX_GAPS} gaps")
        return self

    @model_validator(mode="after")
    def _labels_fit_the_kind(self) -> Self:
        if self.labels != "none" and self.kind == "phrase":
            raise ValueError("a phrase grammar has no non-terminals to label")
        if self.labels == "joint" and self.kind != "hiero":
            raise ValueError("`labels: joint` needs `kind: hiero`")
        if self.max_labelled_words is not None and self.backoff != "all":
            raise ValueError(
                "`max_labelled_words` needs `backoff: all`, or words are left no rules"
            )
        return self

    def without_labels(self) -> "GrammarSettings":
        """The plain grammar beside a labelled one. Hiero's has no more than two gaps."""
        own = {"labels", "labels_per_span", "backoff", "max_labelled_words"}
        gaps = min(self.gaps, 2) if self.kind == "hiero" else self.gaps
        return GrammarSettings.model_validate(self.model_dump(exclude=own) | {"gaps": gaps})

    def joint_parts(self) -> tuple["GrammarSettings", "GrammarSettings"]:
        """The plain and the labelled grammar that make up a joint one."""
        labelled = {"labels": "strict", "backoff": "none", "max_labelled_words": None}
        return self.without_labels(), self.model_copy(update=labelled | {"loose_terminals": False})


class ScoringSettings(Settings):
    """How counts become features."""

    smoothing: Literal["none", "kneser-ney", "good-turing"] = "none"
    """Discounting of both translation probabilities."""
    features: Literal["standard", "direct"] = "standard"
    """`standard` is both probabilities and both lexical weights; `direct` is p(e|f) alone."""
    count_features: bool = False
    """Add indicators for rules seen once and twice."""
    shape_features: bool = False
    """Add indicators for rules with one gap, with more, and with gaps that change order."""


class ReorderingSettings(Settings):
    """How the lexicalised reordering model is estimated."""

    neighbours: Literal["phrases", "words"] = "phrases"
    """What decides an orientation in training: phrase pairs of any length, or single links."""
    alpha: float = Field(default=10.0, gt=0)
    """The strength of the prior in recursive MAP smoothing."""
