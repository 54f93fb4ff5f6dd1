"""What a kind of grammar can express (Hoang and Koehn, 2010, section 7.2): whether a sentence pair
is derived by the rules that are extracted from it alone.

A model for each pair would take minutes. So each pair's words and labels are marked with its
number, after which many can share a grammar in which no rule fits any sentence but its own.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.config.search import SearchSettings
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.reading.text import read_prepared, read_sentences, write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.files import scratch_beside, write_json
from lrhiero.grammar.build import build_grammar
from lrhiero.labels.spans import LabelledSpan, read_labels, write_labels
from lrhiero.model.language_model import pack_lm
from lrhiero.model.packing import pack_grammar
from lrhiero.model.store import Model, assemble_model

SENTENCES = 1000

_PAIRS_PER_GRAMMAR = 200
# Whether a derivation exists doesn't depend on scores, but a model needs a language model.
_EMPTY_LM = r"""\data\
ngram 1=3
ngram 2=0

\1-grams:
-1	<unk>	0
0	<s>	0
-1	</s>	0

\2-grams:

\end\
"""


class ParsedText(NamedTuple):
    """Prepared files, with a line for each sentence pair."""

    source: Path
    target: Path
    alignment: Path
    labels: Path


class _Pair(NamedTuple):
    source: list[str]
    target: list[str]
    links: str
    labels: list[LabelledSpan]


def measure_training_reach(
    training_dir: Path,
    alignment: Path,
    labels: Path,
    output: Path,
    grammar: GrammarSettings,
    search: SearchSettings,
    resources: Resources,
) -> None:
    folder = PreparedTraining(training_dir)
    text = ParsedText(folder.source, folder.target, alignment, labels)
    measure_own_reach(text, output, grammar, search, resources)


def measure_own_reach(
    text: ParsedText,
    output: Path,
    grammar: GrammarSettings,
    search: SearchSettings,
    resources: Resources,
    sentences: int = SENTENCES,
) -> None:
    """Write which of the first `sentences` pairs that have a parse are reachable, as JSON."""
    pairs = islice(_marked_pairs(text), sentences)
    search = search.model_copy(update={"orientations": "none"})
    reached: list[int] = []
    while group := list(islice(pairs, _PAIRS_PER_GRAMMAR)):
        with scratch_beside(output) as scratch:
            model = _train(group, scratch, grammar, search, resources)
            results = Decoder(model, threads=resources.threads).force(
                [pair.source for pair in group],
                [[pair.target] for pair in group],
                [pair.labels for pair in group],
            )
            reached += (int(result.reachable) for result in results)
    write_json(output, {"sentences": len(reached), "reachable": sum(reached), "reached": reached})


def _marked_pairs(text: ParsedText) -> Iterator[_Pair]:
    sides = read_sentences(text.source), read_sentences(text.target)
    rows = zip(*sides, read_prepared(text.alignment), read_labels(text.labels), strict=True)
    for number, (source, target, links, labels) in enumerate(rows):
        if labels:
            yield _Pair(
                [f"{word}@{number}" for word in source],
                [f"{word}@{number}" for word in target],
                links,
                [(start, end, f"{label}@{number}") for start, end, label in labels],
            )


def _train(
    pairs: Sequence[_Pair],
    directory: Path,
    grammar: GrammarSettings,
    search: SearchSettings,
    resources: Resources,
) -> Model:
    source, target, links, labels = (directory / name for name in ParsedText._fields)
    table, packed, arpa, lm = (directory / name for name in ("table", "packed", "arpa", "lm"))
    write_lines(source, (" ".join(pair.source) for pair in pairs))
    write_lines(target, (" ".join(pair.target) for pair in pairs))
    write_lines(links, (pair.links for pair in pairs))
    write_labels(labels, (pair.labels for pair in pairs))
    build_grammar(source, target, links, table, grammar, ScoringSettings(), resources, labels)
    pack_grammar(table, packed, resources)
    arpa.write_text(_EMPTY_LM)
    pack_lm(arpa, lm)
    assemble_model(directory / "model", grammar=packed, lm=lm, search=search)
    return Model.load(directory / "model")
