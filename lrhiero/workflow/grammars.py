"""The jobs that make a grammar ready for a model and for the report."""

from collections.abc import Sequence
from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.errors import InputError
from lrhiero.experiment_paths import gaps_in
from lrhiero.files import atomic_directory, atomic_file, link_or_copy, write_json
from lrhiero.grammar.filtered.passes import sentences_of
from lrhiero.grammar.filtered.rules import filter_grammars
from lrhiero.grammar.filtered.trie import can_reach_match_limit, mark_all_nodes
from lrhiero.grammar.filtered.whole import WholeGrammar
from lrhiero.grammar.table import grammar_statistics
from lrhiero.model.filtering import Filtering
from lrhiero.model.packing import empty_node_filter, pack_grammar
from lrhiero.progress import part


def pack_and_count(grammar: Path, packed: Path, statistics: Path, resources: Resources) -> None:
    pack_grammar(grammar, packed, resources)
    write_json(statistics, grammar_statistics(grammar))


def filter_family(
    bitext_dir: Path,
    texts: Sequence[Path],
    output: Path,
    settings: GrammarSettings,
    scoring: ScoringSettings,
    max_span: int | None,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    """The name of `output` gives the gaps, which so stay out of the recipe that all share."""
    with atomic_directory(output) as directory:
        tables = {gaps: _table_in(directory, gaps) for gaps in gaps_in(output)}
        filter_grammars(bitext_dir, texts, tables, settings, scoring, resources, labels, max_span)


def take_from_family(family: Path, output: Path, gaps: int) -> None:
    output.unlink(missing_ok=True)
    with atomic_file(output) as partial:
        link_or_copy(_table_in(family, gaps), partial)


def pack_filtered(
    grammar: Path,
    bitext_dir: Path,
    texts: Sequence[Path],
    packed: Path,
    statistics: Path,
    settings: GrammarSettings,
    max_span: int | None,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    if not (whole := WholeGrammar.behind(grammar)):
        raise InputError("not a filtered grammar", grammar)
    nodes = None
    if can_reach_match_limit(settings, max_span):
        nodes = empty_node_filter(whole.rules)
        mark_all_nodes(bitext_dir, nodes, settings, resources, labels)
    filtering = Filtering([text.name for text in texts], sentences_of(texts), whole, nodes)
    with part(1 if nodes is None else 0.1):
        pack_grammar(grammar, packed, resources, filtering)
    write_json(statistics, grammar_statistics(grammar))


def _table_in(family: Path, gaps: int) -> Path:
    return family / f"{gaps}.parquet"
