"""From aligned text to a packed Moses model, with the programs that train-model.perl calls."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.corpus import Corpus
from benchmarks.isolation import measure_call
from benchmarks.journal import Journal
from benchmarks.moses import tables
from benchmarks.moses.installation import Moses
from benchmarks.usage import Command, Usage

GRAMMAR_STEPS = ("lexicon", "extract", "sort", "score")
"""From aligned text to a scored grammar."""

_SORT = ("sort", "--parallel=1", "--buffer-size=2G", "--temporary-directory=.")
_PACK = ("CreateProbingPT", "--num-scores", "4", "--log-prob", "--output-dir", "packed")
_REORDERING = "wbe-msd-bidirectional-fe"


class Training:
    """Each step runs once in a folder, and `steps` has its cost."""

    def __init__(self, moses: Moses, corpus: Corpus, directory: Path, journal: Journal) -> None:
        self._moses, self._corpus, self._directory = moses, corpus, directory
        self._journal = journal
        training = corpus.training
        self._bitext = training.target, training.source, training.alignment
        self.steps: dict[str, Usage] = {}

    def phrase_based(self) -> None:
        self._lm_and_lexicon()
        orientations = "orientation", "--model", "wbe-msd"
        self._run("extract", ["extract", *self._bitext, "extract", 7, *orientations])
        self._sort_and_score("", "extract", "phrase-table")
        model = "--model", f"wbe msd {_REORDERING}"
        self._run(
            "reordering",
            [*_SORT, "-o", "extract.o", "extract.o"],
            ["lexical-reordering-score", "extract.o", "0.5", "reordering-table.", *model],
        )
        names = "phrase-table", f"reordering-table.{_REORDERING}.gz", "joined"
        self._script("join", tables.join_reordering, *map(self._path, names))
        self._run("pack", [*_PACK, "--num-lex-scores", 6, "--input-pt", "joined"])
        self._remove("extract*", "half.*", "joined")

    def hierarchical(self, filter_first: bool) -> None:
        """The packed grammar holds the rules for dev and test.

        With `filter_first` only those are scored, which is quicker and gives the same rules.
        """
        self._lm_and_lexicon()
        limits = "--MaxSpan", tables.MAX_SPAN, "--GlueGrammar", "glue-grammar"
        self._run("extract", ["extract-rules", *self._bitext, "extract", *limits])
        texts = [self._corpus.source(part) for part in ("dev", "test")]
        extract, kept, table, filtered = map(
            self._path, ("extract", "extract.kept", "rule-table", "filtered-table")
        )
        if filter_first:
            self._script("filter", tables.filter_rules, extract, texts, kept)
            self._script("invert", tables.invert_extract, kept, self._path(f"{kept.name}.inv"))
            self._sort_and_score(" filtered", kept.name, table.name, "--Hierarchical")
            self._script("recount", tables.restore_target_counts, table, extract, filtered)
        else:
            self._sort_and_score("", extract.name, table.name, "--Hierarchical")
            self._script("filter", tables.filter_rules, table, texts, filtered)
        self._run("pack filtered", [*_PACK, "--scfg", "--input-pt", filtered.name])
        self._remove("extract*", "half.*", "rule-table", "filtered-table.*")

    def _lm_and_lexicon(self) -> None:
        files = "--text", self._corpus.training.target, "--arpa", "lm.arpa"
        self._run("lm", ["lmplz", "-o", 5, "-S", "500M", "-T", ".", "--discount_fallback", *files])
        self._run("pack lm", ["build_binary", "probing", "lm.arpa", "lm.kenlm"])
        self._run("lexicon", ["extract-lex", *self._bitext, "lex.e2f", "lex.f2e"])

    def _sort_and_score(self, suffix: str, extract: str, table: str, *options: str) -> None:
        inverse = f"{extract}.inv"
        self._run(f"sort{suffix}", *([*_SORT, "-o", f"{n}.sorted", n] for n in (extract, inverse)))
        self._remove(extract, inverse)  # Hiero's take tens of gigabytes.
        self._run(
            f"score{suffix}",
            ["score", f"{extract}.sorted", "lex.f2e", "half.f2e", *options],
            ["score", f"{inverse}.sorted", "lex.e2f", "half.e2f", "--Inverse", *options],
            [*_SORT, "-o", "half.e2f", "half.e2f"],
            ["consolidate", "half.f2e", "half.e2f", table, *options],
        )

    def _run(self, name: str, *commands: Command) -> None:
        self.steps[name] = self._journal.step(
            name, Usage, lambda: self._moses.run(self._directory, *commands)
        )

    def _script(self, name: str, function: Callable[..., None], *arguments: object) -> None:
        """A step that the benchmark does for Moses, and that counts in no comparison."""
        self._journal.step(name, Usage, lambda: measure_call(partial(function, *arguments)).usage)

    def _path(self, name: str) -> Path:
        return self._directory / name

    def _remove(self, *patterns: str) -> None:
        for pattern in patterns:
            for path in self._directory.glob(pattern):
                path.unlink()
