"""From a pair's training corpora to one tokenised, cleaned text, with dev and test split off."""

import gc
import heapq
import json
import logging
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import accumulate, islice
from pathlib import Path
from typing import Any

from lrhiero.config.corpus import TrainingSettings
from lrhiero.corpus.preparing.holdout import HeldOut, hold_out
from lrhiero.corpus.preparing.kept import format_origin
from lrhiero.corpus.preparing.learning import MAX_SAMPLE, learn_preparation, untrained_preparation
from lrhiero.corpus.preparing.pair_tokens import source_spelling, tokenize_pair
from lrhiero.corpus.preparing.pairs import PairFile, TrainingPair
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.reading.links import format_links, parse_links
from lrhiero.corpus.reading.parallel import corpus_name, read_corpus
from lrhiero.errors import InputError
from lrhiero.files import atomic_directory, scratch_beside, write_json
from lrhiero.progress import track

logger = logging.getLogger(__name__)


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """The collector would search the sample's lists for cycles again and again, and find none."""
    usual = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_collecting_rarely()
def prepare_training(settings: TrainingSettings, output: Path) -> None:
    """Write a `PreparedTraining` folder. Only samples of the text are held in memory."""
    tally = Tally(settings)
    untrained = untrained_preparation(settings)
    with atomic_directory(output) as partial, scratch_beside(partial / "pairs") as scratch:
        folder = PreparedTraining(partial)
        usable = read_usable_pairs(settings, untrained, tally)
        pairs = PairFile(scratch, track(usable, "tokenising", "pairs", share=0.5))
        held = hold_out(pairs, {"dev": settings.dev_size, "test": settings.test_size})
        _write_held_out(held, folder, tally)

        def remaining() -> Iterator[TrainingPair]:
            return (pair for pair in pairs if pair.origin not in held.excluded)

        # Learning comes before the cut to `training_size`, so that all sizes share dev and test.
        sample = list(islice(remaining(), 0, None, math.ceil(len(pairs) / MAX_SAMPLE)))
        preparation = learn_preparation(untrained, sample, settings.split_compounds)
        preparation.save(folder.preparation)

        chosen = iter(sample) if len(pairs) <= MAX_SAMPLE else remaining()
        if settings.training_size:
            chosen = _smallest_hashes(chosen, remaining(), settings.training_size, tally)
        chosen = track(chosen, "writing", "pairs", settings.training_size or len(pairs), 0.5)
        _write_text((_prepare(pair, preparation) for pair in chosen), preparation, folder, tally)
        write_json(folder.statistics, tally.statistics())
    logger.info("Kept %d of %d training pairs", tally.kept.total(), tally.read.total())


class Tally:
    """What became of the pairs that were read."""

    def __init__(self, settings: TrainingSettings) -> None:
        self.settings = settings
        self.read: Counter[int] = Counter()
        self.kept: Counter[int] = Counter()
        self.dropped: Counter[str] = Counter()
        self.held_out = 0
        self.source_words: Counter[str] = Counter()
        self.target_words: Counter[str] = Counter()

    def passes(self, pair: TrainingPair) -> bool:
        """Whether the pair is within the limits. It is counted as dropped if not."""
        if fault := pair.fault(self.settings.cleaning):
            self.dropped[fault] += 1
        return fault is None

    def keep(self, pair: TrainingPair) -> None:
        self.kept[pair.corpus] += 1
        self.source_words.update(pair.source)
        self.target_words.update(pair.target)

    def no_pairs_left(self) -> InputError:
        names = ", ".join(map(corpus_name, self.settings.train))
        reasons = ", ".join(f"{reason}: {count}" for reason, count in self.dropped.items())
        return InputError(f"there is no pair to train on ({reasons or 'the text is empty'})", names)

    def statistics(self) -> dict[str, Any]:
        return {
            "languages": self.settings.languages,
            "read": self.read.total(),
            "held_out": self.held_out,
            "pairs": self.kept.total(),
            "dropped": dict(sorted((+self.dropped).items())),
            "source": {"words": self.source_words.total(), "vocabulary": len(self.source_words)},
            "target": {"words": self.target_words.total(), "vocabulary": len(self.target_words)},
            "corpora": [
                {"name": corpus_name(corpus), "read": self.read[index], "kept": self.kept[index]}
                for index, corpus in enumerate(self.settings.train, 1)
            ],
        }


def read_usable_pairs(
    settings: TrainingSettings, preparation: Preparation, tally: Tally
) -> Iterator[TrainingPair]:
    """The pairs of all corpora that pass cleaning, tokenised but still in their own case."""
    seen: set[bytes] = set()
    for index, corpus in enumerate(settings.train, 1):
        for number, raw in enumerate(read_corpus(corpus, settings.languages), 1):
            tally.read[index] += 1
            if raw.left_out:
                tally.dropped[raw.left_out] += 1
                continue
            pair = tokenize_pair(preparation, (index, number), raw)
            if not tally.passes(pair):
                continue
            if settings.cleaning.drop_duplicates:
                if (digest := pair.digest()) in seen:
                    tally.dropped["duplicate"] += 1
                    continue
                seen.add(digest)
            yield pair
    if tally.dropped.total() == tally.read.total():
        raise tally.no_pairs_left()


def _write_held_out(held: HeldOut, folder: PreparedTraining, tally: Tally) -> None:
    for name, pairs in held.sets.items():
        rows = [[*pair.origin, pair.raw_source, pair.raw_target] for pair in pairs]
        write_json(folder.held_out(name), rows)
        tally.held_out += len(pairs)
    tally.dropped["near duplicate of dev or test"] = len(held.excluded) - tally.held_out


def _smallest_hashes(
    pairs: Iterable[TrainingPair], again: Iterable[TrainingPair], size: int, tally: Tally
) -> Iterator[TrainingPair]:
    def rank(pair: TrainingPair) -> tuple[bytes, tuple[int, int]]:
        return pair.digest(b"training size"), pair.origin

    ranks = heapq.nsmallest(size, map(rank, pairs))
    if len(ranks) < size:
        logger.warning("`training_size` is %d, but there are only %d pairs", size, len(ranks))
    for pair in again:
        if rank(pair) <= ranks[-1]:
            yield pair
        else:
            tally.dropped["beyond training_size"] += 1


def _prepare(pair: TrainingPair, preparation: Preparation) -> TrainingPair:
    """Change case and split compounds. Each part of a compound takes over its links."""
    side = preparation.source_side
    source = side.normalize_case(pair.source)
    if side.splitter:
        parts = [side.split(word) for word in source]
        starts = [0, *accumulate(map(len, parts))]
        source = [part for word in parts for part in word]
        links, anchors = (
            each
            and format_links(
                (part, j) for i, j in parse_links(each) for part in range(starts[i], starts[i + 1])
            )
            for each in (pair.links, pair.anchors)
        )
        pair = pair._replace(links=links, anchors=anchors or "")
    target = preparation.target_side.normalize_case(pair.target)
    return TrainingPair(*pair[:4], source, target, *pair[6:])


def _write_text(
    pairs: Iterable[TrainingPair], preparation: Preparation, folder: PreparedTraining, tally: Tally
) -> None:
    columns: dict[Path, Callable[[TrainingPair], str]] = {
        folder.source: lambda pair: " ".join(pair.source),
        folder.target: lambda pair: " ".join(pair.target),
        folder.alignment: lambda pair: pair.links or "",
        folder.kept: lambda pair: format_origin(*pair.origin),
    }
    if preparation.protection == "classes":
        columns[folder.anchors] = lambda pair: pair.anchors
        if any(corpus.labels for corpus in tally.settings.train):
            columns[folder.spelling] = lambda pair: json.dumps(
                source_spelling(preparation, pair.raw_source, pair.raw_target)
            )
    with ExitStack() as stack:
        files = [
            (stack.enter_context(path.open("w", encoding="utf-8", newline="\n")), line_of)
            for path, line_of in columns.items()
        ]
        # Splitting compounds may have taken a pair past the limits.
        for pair in filter(tally.passes, pairs):
            tally.keep(pair)
            for file, line_of in files:
                file.write(line_of(pair) + "\n")
    if not tally.kept:
        raise tally.no_pairs_left()
