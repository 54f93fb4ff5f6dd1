"""The command line."""

import logging
import random
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import App, Parameter, validators

from benchmarks.corpus import Corpus, copy_corpus
from benchmarks.moses.installation import Moses
from benchmarks.moses.system import MosesSystem, prepare_system
from lrhiero.config.alignment import AlignmentSettings, Method
from lrhiero.config.base import Resources
from lrhiero.corpus.reading.text import read_lines, write_lines
from lrhiero.errors import InputError, LrhieroError

app = App(
    name="python -m benchmarks",
    version_flags=[],
    default_parameter=Parameter(consume_multiple=True, negative=()),
    result_action="return_value",
)

Count = Annotated[int, Parameter(validator=validators.Number(gte=1))]
Counts = Annotated[Sequence[int], Parameter(validator=validators.Number(gte=1))]
Part = Literal["stages", "tuning", "decoding", "floor", "threads", "length"]


@Parameter(name="*")
@dataclass(frozen=True)
class MosesOptions:
    moses: Path | None = None
    """A Moses installation, with its programs in bin/."""
    moses_systems: Sequence[Literal["phrase-lrm", "hiero"]] = ("phrase-lrm", "hiero")
    """The systems of Moses to compare with."""
    moses_models: Path | None = None
    """Where they are trained, or found finished. By default, in the output folder."""
    moses_start: Path | None = None
    """The same folder of another corpus, whose weights tuning starts from."""
    moses_iterations: Count = 5
    """MERT iterations. A finished system is tuned further if it has had fewer."""
    moses_filter_first: bool = False
    """Score only the Hiero rules for dev and test. That leaves no training time to compare."""

    def prepare(self, corpus: Corpus, output: Path) -> dict[str, MosesSystem]:
        if self.moses is None:
            if self.moses_models:
                raise InputError("--moses-models needs --moses")
            return {}
        moses, folder = Moses(self.moses), self.moses_models or output / "moses"
        options = self.moses_iterations, self.moses_filter_first, self.moses_start
        return {s: prepare_system(moses, corpus, s, folder, *options) for s in self.moses_systems}


@app.default
def compare(
    *,
    corpus: Path,
    output: Path,
    parts: Sequence[Part] = ("stages", "decoding", "floor", "threads", "length"),
    systems: Sequence[str] = ("gnf-2-lrm", "hiero", "phrase-lrm"),
    models: Path | None = None,
    pop_limits: Counts = (500, 100, 50, 20, 10, 5),
    threads: Count = 2,
    repeats: Count = 3,
    lengths: Counts = (10, 20, 40, 70, 100),
    length_words: Count = 1400,
    peer: MosesOptions | None = None,
) -> None:
    """Measure lrhiero's stages and decoders on a corpus, beside Moses if one is named.

    Parameters
    ----------
    corpus
        A folder such as de-en, with tokenised {train,dev,test}.{de,en} and train.align.
    output
        The folder for results. What is already measured there is not measured again.
    parts
        What to measure.
    systems
        Named systems of lrhiero.
    models
        A folder with a tuned model in SYSTEM/model for each system, to decode with.
    pop_limits
        The points of each decoder's curve. The first is used for threads and length too.
    threads
        The threads that are compared with one.
    repeats
        The most runs of a decoder for one figure.
    lengths
        The sentence lengths at which decoding is timed.
    length_words
        How many words of the test set are decoded at each length.
    """
    from benchmarks.comparison import Comparison

    if len(set(lengths)) < 2 or not pop_limits:
        raise InputError("name at least two --lengths and one of --pop-limits")
    tuned = _find_models(systems, models)
    text = copy_corpus(corpus, output / "text")
    peers = (peer or MosesOptions()).prepare(text, output)
    comparison = Comparison(text, output, systems, tuned, peers, repeats)
    measure = {
        "stages": lambda: comparison.stages(threads),
        "tuning": comparison.tuning,
        "decoding": lambda: comparison.decoding(pop_limits),
        "floor": lambda: comparison.floor(pop_limits),
        "threads": lambda: comparison.threads(pop_limits[0], threads),
        "length": lambda: comparison.length(pop_limits[0], lengths, length_words),
    }
    for part in parts:
        measure[part]()


@app.command
def growth(
    *,
    corpus: Path,
    output: Path,
    sizes: Annotated[tuple[int, int], Parameter(consume_multiple=False)] = (50_000, 500_000),
    systems: Sequence[str] = ("gnf-2-lrm",),
    aligners: Sequence[Method] = ("gibbs",),
    memory_mb: Annotated[int, Parameter(validator=validators.Number(gte=200))] = 4000,
) -> None:
    """Measure each training stage on a small and a large corpus, both made from a real one.

    Parameters
    ----------
    corpus
        The real corpus.
    output
        The folder for results. What is already measured there is not measured again.
    sizes
        The two numbers of sentence pairs.
    systems
        Named systems of lrhiero.
    aligners
        The aligners to time. Give the flag alone for none.
    memory_mb
        The memory that each stage is told to use. One that takes more is stopped.
    """
    from benchmarks.growth import measure_growth

    if not 0 < sizes[0] < sizes[1]:
        raise InputError("--sizes takes a number above 0, and then a larger one")
    _find_models(systems, None)
    text = copy_corpus(corpus, output / "text")
    methods = [AlignmentSettings(method=method) for method in aligners]
    measure_growth(text, output, sizes, systems, methods, Resources(memory_mb=memory_mb))


@app.command
def broken(
    *,
    corpora: Sequence[Path],
    output: Path,
    count: Count = 100,
    sizes: Counts = (100, 400, 2000),
    seed: int = 1,
) -> None:
    """Break parts of real corpora at random, and count how many `lrhiero check` notices.

    Parameters
    ----------
    corpora
        Folders such as de-en. The largest file of each language in them is used.
    output
        The folder for results.
    count
        How many corpora to break. Each is first checked as it is.
    sizes
        Their numbers of training pairs.
    seed
        It picks the lines, and what is done to them.
    """
    from benchmarks.broken.trials import measure_noticing

    measure_noticing(corpora, output, count, sizes, seed)


@app.command
def marks(
    *,
    model: Path,
    text: Path,
    output: Path,
    sentences: Count = 1000,
    add_marks: bool = False,
    seed: int = 1,
    nbest: Count = 1,
    pop_limit: Count | None = None,
) -> None:
    """Count the placeholders and tags that come through translation, and the well-formed lines.

    Parameters
    ----------
    model
        A model that was trained on raw text.
    text
        Raw source text, a sentence a line.
    output
        The folder for the table, and for `faults.tsv` with each line that fails.
    sentences
        How many lines to translate, from the first on.
    add_marks
        Put placeholders, and XML or Markdown, into each line at random.
    seed
        Of those marks.
    nbest
        Check this many translations of each line.
    pop_limit
        In place of the model's.
    """
    from benchmarks.marks import measure, with_random_marks
    from benchmarks.tables import write_table
    from lrhiero import Translator

    lines, generator = list(islice(read_lines(text), sentences)), random.Random(seed)
    if add_marks:
        lines = [with_random_marks(line, generator) for line in lines]
    totals, faults = measure(Translator.load(model, pop_limit=pop_limit), lines, nbest)
    write_table([totals], output, "marks")
    write_lines(output / "faults.tsv", faults)


@app.command
def documents(*, model: Path, files: Sequence[Path], output: Path) -> None:
    """Translate whole files, and check each with a parser that is not lrhiero's.

    Parameters
    ----------
    model
        A model folder.
    files
        PO, XLIFF, HTML and Markdown files. Catalogs need gettext's `msgfmt`.
    output
        The folder for the table, the translations, and `faults.tsv` with each file that fails.
    """
    from benchmarks.documents import measure
    from benchmarks.tables import write_table
    from lrhiero import Translator

    rows, faults = measure(Translator.load(model), files, output / "translated")
    write_table(rows, output, "documents")
    write_lines(output / "faults.tsv", faults)


@app.command
def ablation(
    *, model: Path, texts: Path, without: Sequence[str], output: Path, runs: Count = 3
) -> None:
    """Tune a model again without each group of features, and score it.

    Parameters
    ----------
    model
        A tuned model folder.
    texts
        The experiment's folder of prepared text, with dev and test in it.
    without
        Groups of features, each joined by commas.
    output
        The folder for the table.
    runs
        Tuning runs for each group.
    """
    from benchmarks.ablation import measure
    from benchmarks.tables import write_table
    from lrhiero.corpus.preparing.prepared_files import PreparedSet
    from lrhiero.model.features import override_weights
    from lrhiero.model.store import Model

    opened, groups = Model.load(model), [[], *(group.split(",") for group in without)]
    override_weights(opened.weights, {name: 0 for group in groups for name in group})
    dev, test = PreparedSet(texts / "dev"), PreparedSet(texts / "test")
    write_table([measure(opened, dev, test, group, runs) for group in groups], output, "ablation")


@app.command
def gaps(*, results: Sequence[Path], pairs: Counts, output: Path) -> None:
    """Draw what each further gap buys as the corpus grows.

    Parameters
    ----------
    results
        The results.tsv of experiments on one pair, each with gnf-1 and grammars of more gaps.
    pairs
        The number of training pairs of each.
    output
        The folder for the table and the chart.
    """
    from benchmarks.gaps import draw, read_points
    from benchmarks.tables import write_table

    if not len(results) == len(pairs) == len(set(pairs)):
        raise InputError("--pairs needs another number for each file of --results")
    points = read_points(dict(zip(pairs, results, strict=True)))
    write_table([point._asdict() for point in points], output, "gaps")
    draw(points, output / "gaps.svg")


@app.command
def keystrokes(
    *, model: Path, text: Path, references: Path, output: Path, sentences: Count = 1000
) -> None:
    """Type each reference with the help of completion, and count the keys and the time.

    Parameters
    ----------
    model
        A model folder.
    text
        Source text, a sentence a line.
    references
        Its translations.
    output
        The folder for the table.
    sentences
        How many lines to type, from the first on.
    """
    from benchmarks.keystrokes import measure
    from benchmarks.tables import write_table
    from lrhiero import Translator

    sources, targets = (list(islice(read_lines(path), sentences)) for path in (text, references))
    if not sources or len(sources) != len(targets):
        raise InputError(f"it has {len(targets)} lines, and {text} {len(sources)}", references)
    write_table([measure(Translator.load(model), sources, targets)], output, "keystrokes")


@app.command
def server(
    *,
    model: Path,
    text: Path,
    output: Path,
    parts: Sequence[Literal["throughput", "memory"]] = ("throughput", "memory"),
    sentences: Count = 1000,
    pop_limits: Counts = (100, 10),
    clients: Count = 16,
    threads: Count = 2,
    repeats: Count = 3,
    requests: Count = 100_000,
) -> None:
    """Compare `lrhiero serve` with `lrhiero translate`, and follow its memory.

    Parameters
    ----------
    model
        A model folder.
    text
        Source text, a sentence a line.
    output
        The folder for the tables.
    parts
        What to measure.
    sentences
        How many lines to translate, from the first on.
    pop_limits
        Throughput is measured at each, and memory at the last.
    clients
        How many send requests at once.
    threads
        Of the command and of the server.
    repeats
        Runs for each figure of throughput.
    requests
        Over how many memory is followed.
    """
    from benchmarks.server import Trial
    from benchmarks.tables import write_table

    lines = list(islice(filter(str.strip, read_lines(text)), sentences))
    if not lines or not pop_limits:
        raise InputError("give a text that is not empty, and at least one of --pop-limits")
    output.mkdir(parents=True, exist_ok=True)
    trial = Trial(model, lines, clients, threads, output / "server.log")
    if "throughput" in parts:
        rows = [row for limit in pop_limits for row in trial.throughput(limit, repeats)]
        write_table(rows, output, "server-throughput")
    if "memory" in parts:
        write_table(trial.memory(pop_limits[-1], requests), output, "server-memory")


def _find_models(systems: Sequence[str], folder: Path | None) -> dict[str, Path]:
    """A wrong name is reported before anything has taken time."""
    from benchmarks.plan import system_settings

    if folder is None:
        for system in systems:
            system_settings(system)
        return {}
    models = {system: folder / system / "model" for system in systems}
    for model in models.values():
        if not model.is_dir():
            raise InputError("there is no such model", model)
    return models


def main() -> None:
    logging.basicConfig(format="%(message)s")
    logging.getLogger("benchmarks").setLevel(logging.INFO)
    try:
        app()
    except (LrhieroError, OSError) as error:
        sys.exit(f"error: {error}")
