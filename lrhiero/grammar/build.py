"""All steps from aligned text to a scored grammar, in one call."""

from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.files import scratch_beside
from lrhiero.grammar.bitext import encode_bitext
from lrhiero.grammar.counting import count_rules
from lrhiero.grammar.phrases import extract_phrases
from lrhiero.grammar.scoring import score_rules


def build_grammar(
    source: Path,
    target: Path,
    alignment: Path,
    output: Path,
    settings: GrammarSettings,
    scoring: ScoringSettings,
    resources: Resources,
) -> None:
    """Write the grammar of prepared text as Parquet."""
    with scratch_beside(output) as scratch:
        bitext, phrases, counts = scratch / "bitext", scratch / "phrases", scratch / "counts"
        encode_bitext(source, target, alignment, bitext, resources)
        extract_phrases(bitext, phrases, settings.max_terminal_length, resources)
        count_rules(bitext, phrases, counts, settings, resources)
        score_rules([counts], output, scoring, resources)
