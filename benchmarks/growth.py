"""How the time and memory of each training stage grow with the corpus."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.corpus import Corpus
from benchmarks.isolation import Call
from benchmarks.journal import Journal
from benchmarks.plan import Stage
from benchmarks.stages import Stages
from benchmarks.synthetic import Size, write_synthetic
from benchmarks.tables import Row, write_table
from lrhiero.align.corpus import align_corpus
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.reading.text import write_lines
from lrhiero.files import atomic_directory, link_or_copy


def measure_growth(
    real: Corpus,
    output: Path,
    sizes: tuple[int, int],
    systems: Sequence[str],
    aligners: Sequence[AlignmentSettings],
    resources: Resources,
) -> None:
    journal = Journal(output, corpus=real.fingerprint())
    made, costs = [], []
    for pairs in sizes:
        corpus = Corpus(output.resolve() / f"text-{pairs}")
        write = partial(write_synthetic, real.training, pairs, corpus.directory)
        made.append(journal.step(f"make {pairs} pairs", Size, write))
        stages = Stages(corpus, output / f"stages-{pairs}", resources)
        calls: dict[tuple[str, str], Call] = {}
        for system in systems:
            calls |= {(system, stage): call for stage, call in stages.train(system).items()}
        for aligner in aligners:
            alignment = _alignment(corpus.training, pairs, aligner, resources)
            calls[aligner.method, "alignment"] = stages.measure(alignment)
        costs.append(calls)

    rows: list[Row] = []
    for key, small in costs[0].items():
        large = costs[1][key]
        both = list(zip(sizes, (small, large), strict=True))
        rows.append(
            {
                "system": key[0],
                "stage": key[1],
                **{f"cpu_seconds_{pairs}": call.cpu_seconds for pairs, call in both},
                "growth": large.cpu_seconds / small.cpu_seconds,
                **{f"peak_mb_{pairs}": call.peak_mb for pairs, call in both},
            }
        )
    write_table([size._asdict() for size in made], output, "corpora")
    write_table(rows, output, "growth")


def _alignment(
    text: PreparedTraining, pairs: int, settings: AlignmentSettings, resources: Resources
) -> Stage:
    """Both directions and their combination. Later stages use the corpus's own links."""
    unaligned = PreparedTraining(text.directory.with_name(f"unaligned-{pairs}"))
    with atomic_directory(unaligned.directory) as directory:
        for side in (text.source, text.target):
            link_or_copy(side, directory / side.name)
        write_lines(PreparedTraining(directory).alignment, [""] * pairs)
    links = text.directory.with_name(f"links-{settings.method}-{pairs}")
    work = partial(align_corpus, unaligned.directory, links, settings, resources)
    return Stage("alignment", work, links)
