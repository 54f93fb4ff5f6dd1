"""Finding every problem in a pair's files before any long work, and describing what they hold."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from lrhiero.config.corpus import Corpus, EvaluationSet, PairSettings, ParallelText, files_in
from lrhiero.config.inputs import AlignmentFile, BitextFile, File
from lrhiero.corpus.checking.content import inspect_content
from lrhiero.corpus.checking.sizes import TextSize
from lrhiero.corpus.finding.members import is_awaited
from lrhiero.corpus.preparing.holdout import too_few_to_hold_out
from lrhiero.corpus.preparing.preparation import Preparation, Side
from lrhiero.corpus.preparing.tokenizer import Tokenizer
from lrhiero.corpus.preparing.training import Tally, read_usable_pairs
from lrhiero.corpus.reading.archives import member_names, require_member
from lrhiero.corpus.reading.arpa import read_vocabulary
from lrhiero.corpus.reading.formats.alignments import read_alignments
from lrhiero.corpus.reading.formats.bitext import read_bitext
from lrhiero.corpus.reading.formats.sides import read_side
from lrhiero.corpus.reading.lm_text import read_lm_text
from lrhiero.corpus.reading.parallel import corpus_name, read_set
from lrhiero.corpus.reading.space import format_size
from lrhiero.corpus.reading.text import open_bytes
from lrhiero.errors import InputError
from lrhiero.files import write_json
from lrhiero.progress import track

_log = logging.getLogger(__name__)

_SAMPLE_LINES = 1000


@dataclass
class Findings:
    problems: list[str] = field(default_factory=list)
    """What would stop a run."""
    warnings: list[str] = field(default_factory=list)
    description: list[str] = field(default_factory=list)
    sizes: dict[ParallelText | File, TextSize] = field(default_factory=dict)
    """Of each corpus, set and monolingual file that was read, for the forecast of a run."""


def check_pair(pair: PairSettings) -> Findings:
    checker = _Checker(pair)
    with _warnings_into(checker.findings.warnings):
        checker.run()
        checker.findings.warnings += inspect_content(pair)
    return checker.findings


def write_warnings(pair: PairSettings, output: Path) -> None:
    """For the report."""
    warnings: list[str] = []
    with _warnings_into(warnings):
        warnings += inspect_content(pair)
    if any(file.is_download or file.member for file in files_in(pair)):
        for warning in warnings:  # They may not have been here when the run started.
            _log.warning("warning: %s", warning)
    write_json(output, {"warnings": warnings})


class _Checker:
    def __init__(self, pair: PairSettings) -> None:
        self.pair = pair
        self.findings = Findings()
        self.evaluation_sources: dict[str, Counter[str]] = {}
        self.seen_in_training: set[str] = set()
        self.distinct_sources: set[str] = set()
        self.member_names = cache(member_names)
        # Abbreviations hardly change a count, and they take half a second to import.
        sides = (
            Side(tokenizer=None if pair.tokenized else Tokenizer(code)) for code in pair.languages
        )
        self.preparation = Preparation(*sides)

    def run(self) -> None:
        sets = self.pair.evaluation_sets()
        described_sets = {name: self.check_set(name, files) for name, files in sets.items()}
        tallies = [self.check_corpus(corpus) for corpus in self.pair.train]
        held_out = [name for name, files in sets.items() if files is None]
        if all(tallies) and len(self.distinct_sources) <= len(held_out):
            self.report(too_few_to_hold_out(held_out))
        for name, description in described_sets.items():
            self.describe_set(name, description)
        for file in self.pair.monolingual:
            if self.are_here(file):
                with self.reporting():
                    found = TextSize.of_target(read_lm_text(file.local, file.encoding))
                    self.findings.sizes[file], lines = found, found.sentences
                    self.findings.description.append(
                        f"monolingual {file.local.name}: {lines:,} lines"
                    )
        if self.pair.lm and self.are_here(self.pair.lm):
            with self.reporting():
                words = read_vocabulary(self.pair.lm.local, self.pair.lm.encoding)
                size = f"{len(words):,} distinct words" if words else "a KenLM binary"
                self.findings.description.append(f"lm {self.pair.lm.local.name}: {size}")
        labels = [text.labels for text in (*self.pair.train, *sets.values()) if text]
        for file in files_in(labels):
            if self.are_here(file):
                with self.reporting(), open_bytes(file.local) as stream:
                    stream.read(1)

    def check_corpus(self, corpus: Corpus) -> bool:
        """Whether it could be read."""
        if not self.are_here(corpus):
            return False
        settings = self.pair.training().model_copy(update={"train": (corpus,)})
        tally, wanted = Tally(settings), set().union(*self.evaluation_sources.values())
        with self.reporting(corpus):
            pairs = read_usable_pairs(settings, self.preparation, tally)
            for pair in track(pairs, corpus_name(corpus), "pairs"):
                tally.keep(pair)
                if (source := _comparable(pair.source)) in wanted:
                    self.seen_in_training.add(source)
                if len(self.distinct_sources) < _SAMPLE_LINES:
                    self.distinct_sources.add(source)
            self.describe_corpus(corpus_name(corpus), tally)
            words = tally.source_words.total(), tally.target_words.total()
            self.findings.sizes[corpus] = TextSize(tally.kept.total(), *words)
            return True
        return False

    def check_set(self, name: str, files: EvaluationSet | None) -> str | None:
        if files is None:
            return "held out of the training text"
        if self.are_here(files):
            with self.reporting(files):
                rows = read_set(files, self.pair.languages)
                sources = [self.preparation.source(row[0]) for row in rows]
                self.evaluation_sources[name] = Counter(map(_comparable, sources))
                words, references = sum(map(len, sources)), len(rows[0]) - 1
                self.findings.sizes[files] = TextSize(len(rows), words, words)
                return f"{len(rows):,} sentences, {words:,} words, {references} reference" + "s" * (
                    references > 1
                )
        return None

    def describe_corpus(self, name: str, tally: Tally) -> None:
        source, target = tally.source_words, tally.target_words
        description = (
            f"train {name}: {tally.kept.total():,} pairs, "
            f"{source.total():,} and {target.total():,} words "
            f"({len(source):,} and {len(target):,} distinct)"
        )
        dropped = ", ".join(f"{count:,} {reason}" for reason, count in tally.dropped.items())
        self.findings.description.append(description + (dropped and f"; dropped: {dropped}"))
        if tally.dropped.total() > tally.kept.total():
            self.findings.warnings.append(f"{name}: most pairs are dropped ({dropped})")

    def describe_set(self, name: str, description: str | None) -> None:
        sources = self.evaluation_sources.get(name, Counter())
        if overlap := sum(sources[source] for source in self.seen_in_training):
            description = f"{description}; {overlap:,} also in training"
        if description:
            self.findings.description.append(f"{name}: {description}")

    def are_here(self, settings: object) -> bool:
        awaited = list(filter(is_awaited, files_in(settings)))
        for file in awaited:
            if file.member and file.archive.local.exists():
                self.check_member(file.archive.local, file.member)
            else:
                size = f" ({format_size(file.size)})" if file.size else ""
                self.describe_once(f"not fetched yet: {file.url or file.wheel}{size}")
        return not awaited

    def check_member(self, archive: Path, member: str) -> None:
        with self.reporting():
            require_member(archive, member, self.member_names(archive))
            self.describe_once(f"not unpacked yet: {member} of {archive}")

    def describe_once(self, line: str) -> None:
        if line not in self.findings.description:
            self.findings.description.append(line)

    def report(self, error: InputError) -> None:
        if str(error) not in self.findings.problems:
            self.findings.problems.append(str(error))

    @contextmanager
    def reporting(self, text: ParallelText | None = None) -> Iterator[None]:
        """Note an error and go on. Each file of `text` is then read alone, for its own errors."""
        try:
            yield
        except InputError as error:
            self.report(error)
            for file in files_in(text):
                if text and file is not text.labels and not file.wheel:
                    with self.reporting():
                        sum(1 for _ in _read_alone(file, self.pair.languages))


def _comparable(words: Iterable[str]) -> str:
    return " ".join(words).lower()


def _read_alone(file: File, languages: tuple[str, str]) -> Iterable[object]:
    match file:
        case AlignmentFile():
            return read_alignments(file)
        case BitextFile():
            return read_bitext(file, languages)
    return read_side(file)


@contextmanager
def _warnings_into(warnings: list[str]) -> Iterator[None]:
    """Collect what the readers would log, each message once."""

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.getMessage() not in warnings:
                warnings.append(record.getMessage())

    readers, collector = logging.getLogger("lrhiero.corpus"), Collector(logging.WARNING)
    readers.addHandler(collector)
    readers.propagate = False
    try:
        yield
    finally:
        readers.removeHandler(collector)
        readers.propagate = True
