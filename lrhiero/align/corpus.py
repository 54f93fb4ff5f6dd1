"""The symmetrised alignment of a prepared training text."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from lrhiero.align.direction import align_direction
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.preparing.protecting.pairing import with_anchors
from lrhiero.corpus.reading.links import format_links, parse_links, symmetrize
from lrhiero.corpus.reading.text import read_prepared, write_lines
from lrhiero.files import scratch_beside


def align_corpus(
    training_dir: Path, output: Path, settings: AlignmentSettings, resources: Resources
) -> None:
    """Both directions and their combination, in one call."""
    with (
        scratch_beside(output, "forward") as forward,
        scratch_beside(output, "backward") as backward,
    ):
        align_direction(training_dir, forward, settings, resources)
        align_direction(training_dir, backward, settings, resources, reverse=True)
        combine_directions(training_dir, [forward], [backward], output, settings)


def combine_directions(
    training_dir: Path,
    forward: Sequence[Path],
    backward: Sequence[Path],
    output: Path,
    settings: AlignmentSettings,
) -> None:
    """Symmetrise the shards of `align_direction`. Pairs that came with links keep them."""

    def combine(anchors: str, given: str, *directions: str) -> str:
        one, other = map(parse_links, directions)
        return given or format_links(
            with_anchors(symmetrize(one, other, settings.heuristic), anchors)
        )

    training = PreparedTraining(training_dir)
    anchors = read_prepared(training.anchors) if training.anchors.exists() else iter(())
    rows = zip(
        read_prepared(training.alignment),
        chain.from_iterable(map(read_prepared, forward)),
        chain.from_iterable(map(read_prepared, backward)),
        strict=True,
    )
    write_lines(output, (combine(next(anchors, ""), *row) for row in rows))
