"""A system: all the settings between a pair's aligned text and its translations."""

from typing import Self

from pydantic import Field, model_validator

from lrhiero.config.base import Settings
from lrhiero.config.compact import InductionSettings, PruningSettings
from lrhiero.config.grammar import GrammarSettings, ReorderingSettings, ScoringSettings
from lrhiero.config.lm import ClassLanguageModelSettings, LanguageModelSettings
from lrhiero.config.neural import NeuralSettings
from lrhiero.config.search import SearchSettings
from lrhiero.config.selection import SelectionSettings
from lrhiero.config.tuning import TuningSettings

SweptValue = bool | int | float | str | None


class SystemSettings(Settings):
    """How a system is trained, and how it searches."""

    training_size: int | None = Field(default=None, ge=1)
    """Train on only this many of the pair's sentence pairs. Larger sizes hold the smaller."""
    grammar: GrammarSettings = GrammarSettings()
    induction: InductionSettings | None = None
    """Counts from preferred derivations, in place of even shares."""
    scoring: ScoringSettings = ScoringSettings()
    # This, `neural` and `quantized` are dumped only if set, so that other recipes don't hold them.
    selection: SelectionSettings | None = Field(default=None, exclude_if=lambda given: not given)
    """Keep only frequent rules, without ever writing the others. The model serves any text."""
    pruning: PruningSettings | None = None
    """Pruning of the scored grammar."""
    reordering: ReorderingSettings = ReorderingSettings()
    """Used if `search.orientations` is set."""
    lm: LanguageModelSettings = LanguageModelSettings()
    class_lm: ClassLanguageModelSettings | None = None
    """A second language model, over word classes."""
    neural: NeuralSettings | None = Field(default=None, exclude_if=lambda given: not given)
    """A neural network, whose scores of words and jumps are features. Training it needs PyTorch."""
    quantized: bool = Field(default=False, exclude_if=lambda quantized: not quantized)
    """Store each score of the rules, the reordering model and the language models in one byte."""
    search: SearchSettings = SearchSettings()
    tuning: TuningSettings = TuningSettings()

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        kind, decoder = self.grammar.kind, self.search.decoder
        if kind == "hiero" and decoder != "cky":
            raise ValueError("a hiero grammar is not in GNF, so it needs `search.decoder: cky`")
        if decoder == "phrase" and kind != "phrase":
            raise ValueError("the phrase decoder needs `grammar.kind: phrase`")
        if decoder == "cky" and self.class_lm:
            raise ValueError("the cky decoder takes no class language model")
        if decoder == "cky" and self.neural:
            raise ValueError("the cky decoder takes no neural features")
        if self.has_labels and self.is_compact:
            raise ValueError("a grammar with labels can be neither induced nor pruned")
        if self.grammar.filtered and self.is_compact:
            raise ValueError(
                "an induced or pruned grammar is made from all rules, so it cannot be filtered:"
                " give this system `grammar: {filtered: false}`"
            )
        if self.grammar.filtered and self.selection:
            raise ValueError(
                "a selection of rules is made for any text, so it cannot be filtered:"
                " give this system `grammar: {filtered: false}`"
            )
        if self.induction and self.selection:
            raise ValueError("an induced grammar takes `pruning`, not `selection`")
        if self.induction and kind == "phrase":
            raise ValueError("a phrase grammar has no derivations to induce rules from")
        return self

    @property
    def is_compact(self) -> bool:
        return bool(self.induction or self.pruning)

    @property
    def has_labels(self) -> bool:
        return self.grammar.labels != "none"

    @property
    def cky_span(self) -> int | None:
        """What a filtered grammar's rules must fit in. Other searches are given any span."""
        return self.search.span_limit if self.search.decoder == "cky" else None

    @property
    def has_reordering(self) -> bool:
        return self.search.orientations != "none"


class System(SystemSettings):
    """One row of the results."""

    name: str
    base: str
    """The named system that it starts from."""
    sweep: str | None = None
    """The name of the config entry that it is one point of."""
    swept: dict[str, SweptValue] = Field(default_factory=dict)
    """Its values of the settings that the sweep varies, by paths such as `search.pop_limit`."""
    pairs: tuple[str, ...] | None = None
    """The names of the pairs that it runs on, if not all."""

    def runs_on(self, pair: str) -> bool:
        return self.pairs is None or pair in self.pairs
