"""The job that makes a grammar ready for a model and for the report."""

from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.files import write_json
from lrhiero.grammar.table import grammar_statistics
from lrhiero.model.packing import pack_grammar


def pack_and_count(grammar: Path, packed: Path, statistics: Path, resources: Resources) -> None:
    pack_grammar(grammar, packed, resources)
    write_json(statistics, grammar_statistics(grammar))
