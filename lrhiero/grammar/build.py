"""All steps from aligned text to a scored grammar, in one call."""

from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.files import scratch_beside
from lrhiero.grammar.bitext import encode_bitext
from lrhiero.grammar.counting import count_rules
from lrhiero.grammar.joint import join_grammars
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
    labels: Path | None = None,
) -> None:
    """Write the grammar of prepared text as Parquet."""
    with scratch_beside(output) as scratch:
        bitext, phrases, counts = scratch / "bitext", scratch / "phrases", scratch / "counts"
        encode_bitext(source, target, alignment, bitext, resources)
        extract_phrases(bitext, phrases, settings.max_terminal_length, resources)

        def build(part: GrammarSettings, grammar: Path) -> Path:
            count_rules(bitext, phrases, counts, part, resources, labels)
            score_rules([counts], grammar, scoring, resources)
            return grammar

        if settings.labels == "joint":
            plain, labelled = settings.joint_parts()
            join_grammars(
                build(plain, scratch / "plain"), build(labelled, scratch / "labelled"), output
            )
        else:
            build(settings, output)
