"""How much a job has to handle: words, n-grams, and rules at each step of their making.

The figures are from French-English Europarl, German-English news and Multi30k, with links by
grow-diag-final-and. Once a large text is aligned, its own rules are counted in a sample.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from lrhiero.config.experiment import WorkflowResources
from lrhiero.config.grammar import GrammarSettings
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.corpus.checking.sizes import TextSize
from lrhiero.experiment_paths import Build
from lrhiero.workflow.forecast.texts import Texts

USUAL_LENGTH = 25
"""Source words in a sentence."""

_WORTH_SAMPLING_WORDS = 3_000_000


class _Yield(NamedTuple):
    """For each source word at the usual length, and the power of the length by which it grows."""

    occurrences: tuple[float, float]
    rows: tuple[float, float]


_PHRASES = _Yield((4.8, 0.1), (4.4, 0.15))
_YIELDS_BY_GAPS = {
    "gnf": [
        _Yield((37, 0.7), (8.5, 0.2)),
        _Yield((61, 1.0), (12.2, 0.35)),
        _Yield((77, 1.15), (15.3, 0.55)),
        _Yield((84, 1.25), (17.2, 0.65)),
    ],
    "gnf-brute-force": [_Yield((13, 0.1), (6.8, 0.1)), _Yield((16, 0.1), (8, 0.1))],
    "hiero": [
        _Yield((36, 0.2), (22, 0.2)),
        _Yield((105, 0.2), (57, 0.25)),
        _Yield((130, 0.2), (70, 0.25)),
    ],
}
_WITH_LABELS = {"none": 1, "strict": 0.8, "soft": 3.3, "joint": 1.6}
_LEFT_BY_INDUCTION = {"greedy": 0.07, "vb": 0.9}
_LEFT_BY_PRUNING = {"count": 0.03, "fisher": 0.08, "entropy": 0.3, "pattern": 0.4}


class Rules(NamedTuple):
    """Of one grammar."""

    occurrences: float
    rows: float
    """Of counts. Occurrences are merged within a batch of sentences."""
    distinct: float
    marked: float
    """Rows with the target side of a rule that fits dev and test."""
    kept: float
    """Distinct rules that fit."""


@dataclass(frozen=True)
class Work:
    """All that the cost of one job depends on."""

    build: Build
    texts: Texts
    wildcards: Mapping[str, str]
    resources: WorkflowResources
    threads: int

    @property
    def words(self) -> int:
        return self.texts.train.source_words

    @property
    def both_sides(self) -> int:
        return self.words + self.texts.train.target_words

    @property
    def room(self) -> int:
        return self.resources.memory_mb << 20

    @property
    def text(self) -> TextSize:
        """The job's own, or else dev."""
        name = self.wildcards.get("text", "dev")
        return self.texts.train if name == "train" else self.texts.sets[name]

    @property
    def lm_words(self) -> int:
        train = self.texts.train
        return train.target_words + train.sentences + self.texts.monolingual_words

    def ngrams(self, order: int, pruning: LanguageModelSettings | None = None) -> float:
        # The number of words at which half of the n-grams of each order are repeats.
        halves = (2e1, 2e4, 5e5, 8e6, 1e8, 4e8)
        counts = [self.lm_words / (1 + (self.lm_words / half) ** 0.42) for half in halves[:order]]
        least = [pruning.pruned_up_to(n) if pruning else 0 for n in range(1, order + 1)]
        return sum(count / (1 + 6 * limit) for count, limit in zip(counts, least, strict=True))

    def rules(self, gaps: int | None = None) -> Rules:
        """Of the system's grammar as it is extracted, or of the same with other `gaps`."""
        grammar, words = self.build.system.grammar, self.words
        if gaps is not None:
            grammar = grammar.model_copy(update={"gaps": gaps})
        occurrences, rows = (words * each for each in self._per_word(grammar))
        distinct = rows / (1 + (words / 1.2e8) ** 0.25)
        wanted = sum(size.source_words for size in self.texts.sets.values())
        fitting = min(1, 0.095 * (wanted / 25e3) ** 0.45 * (words / 3.6e5) ** -0.23)
        return Rules(occurrences, rows, distinct, 0.33 * rows, fitting * distinct)

    def _per_word(self, grammar: GrammarSettings) -> list[float]:
        if self.texts.bitext and self.words > _WORTH_SAMPLING_WORDS and grammar.labels == "none":
            from lrhiero.workflow.forecast.sampling import sampled_per_word  # Arrow is slow.

            with suppress(OSError, ValueError):  # A damaged text is for the jobs to report.
                return sampled_per_word(self.texts.bitext.absolute(), grammar)
        return _usual_per_word(grammar, mean_length(self.texts.train))

    @property
    def table_rules(self) -> float:
        """In the grammar's table, before any pruning."""
        system, rules = self.build.system, self.rules()
        if system.grammar.filtered:
            return rules.kept
        if selection := system.selection:
            least = (selection.min_sentences + selection.min_sentences_with_gaps) / 2
            share = 1 if least == 1 else 0.04 / (least - 1)
            spared = 0.06 * min(selection.spared_length, 4) ** 2.2 * self.words
            spared *= min(2, (self.words / 5.7e6) ** -0.3)
            return min(rules.distinct, share * rules.distinct + spared, selection.max_rules or 1e18)
        return rules.distinct * (_LEFT_BY_INDUCTION[i.method] if (i := system.induction) else 1)

    @property
    def model_rules(self) -> float:
        pruning = self.build.system.pruning
        if pruning and pruning.method == "count" and min(pruning.cutoffs) < 0.1:
            return self.table_rules * 0.5
        return self.table_rules * (_LEFT_BY_PRUNING[pruning.method] if pruning else 1)

    @property
    def pairs_per_rule(self) -> float:
        """Rules that differ only in their outer gaps share an entry of the reordering model."""
        return 0.72 if self.build.system.grammar.gaps else 1


def mean_length(text: TextSize) -> float:
    return max(1, text.source_words / max(1, text.sentences))


def _usual_per_word(grammar: GrammarSettings, length: float) -> list[float]:
    """Occurrences and rows."""
    found, factor = _PHRASES, (grammar.max_terminal_length / 7) ** 0.7
    if grammar.gaps and grammar.kind != "phrase":
        by_gaps = _YIELDS_BY_GAPS[grammar.kind]
        found = by_gaps[min(grammar.gaps, len(by_gaps)) - 1]
        usual = GrammarSettings(kind=grammar.kind)
        symbols = min(grammar.max_source_length, length) / min(usual.max_source_length, length)
        factor = symbols ** (2.7 if grammar.kind == "hiero" and symbols < 1 else 1.2)
        longest, usually = (
            min(each.max_initial_length or 1000, length) for each in (grammar, usual)
        )
        factor *= (longest / usually) ** 0.7 * _WITH_LABELS[grammar.labels]
    # Short sentences leave no room for the longer rules.
    factor *= min(1, length / 11)
    return [factor * value * (min(length, 60) / USUAL_LENGTH) ** power for value, power in found]
