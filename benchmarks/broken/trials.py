"""Checking parts of real corpora, first as they are and then broken."""

import re
from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from pathlib import Path
from random import Random
from statistics import median_high
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.broken.damage import KINDS, Damage, Project, Sides
from benchmarks.tables import Row, write_table
from lrhiero.corpus.checking.pair import check_pair
from lrhiero.corpus.preparing.tokenizer import looks_tokenized
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

_SET_SIZES = (100, 300)
_LM_LINES = 2000


class Source(NamedTuple):
    name: str
    languages: tuple[str, str]
    sides: Sides


class Trial(NamedTuple):
    kind: str
    corpus: str
    pairs: int
    damage: Damage
    unbroken: list[str]
    """What was said before the damage."""
    message: str | None
    """The one with the right file and cause."""

    @property
    def lines_off(self) -> int | None:
        found = re.search(r", line (\d+):", self.message or "")
        return abs(int(found[1]) - self.damage.line) if found and self.damage.line else None


def measure_noticing(
    folders: Sequence[Path], output: Path, count: int, sizes: Sequence[int], seed: int
) -> None:
    trials = list(run_trials(list(map(_read_source, folders)), count, sizes, seed))
    groups = {kind: [trial for trial in trials if trial.kind == kind] for kind in KINDS}
    rows = [_summary(kind, group) for kind, group in (groups | {"all": trials}).items()]
    write_table(rows, output, "broken")
    mistakes: list[Row] = [
        {"corpus": trial.corpus, "pairs": trial.pairs, "mistake": mistake}
        for trial in trials
        for mistake in trial.unbroken
        + [f"missed {trial.kind}: {trial.damage.how}"] * (not trial.message)
    ]
    write_table(mistakes, output, "mistakes")


def run_trials(
    sources: Sequence[Source], count: int, sizes: Sequence[int], seed: int
) -> Iterator[Trial]:
    for number, kind in enumerate(islice(cycle(KINDS), count)):
        random = Random(f"{seed} {number}")
        source = random.choice(sources)
        project = _project(source, random.choice(sizes), random)
        if kind == "language model":
            project.lm = list(map(project.prepared, project.spare[1]))
        pairs, unbroken = len(project.texts["train"][0]), _messages(project)
        damage = KINDS[kind](project, random)
        right = (m for m in _messages(project) if m.startswith(damage.file) and damage.cause in m)
        yield Trial(kind, source.name, pairs, damage, unbroken, next(right, None))


def _read_source(folder: Path) -> Source:
    source, _, target = folder.resolve().name.partition("-")
    sides = []
    for language in (source, target):
        if not (files := [p for p in folder.glob("*") if f".{language}" in p.suffixes]):
            raise InputError(
                "a corpus is a folder such as de-en, with train.de and train.en", folder
            )
        sides.append(list(read_lines(max(files, key=lambda path: path.stat().st_size))))
    return Source("/".join(folder.resolve().parts[-2:]), (source, target), sides)


def _project(source: Source, size: int, random: Random) -> Project:
    def some(lines: int) -> Sides:
        start = random.randint(0, max(0, len(source.sides[0]) - lines))
        return [side[start : start + lines] for side in source.sides]

    texts = {"train": some(size)} | {
        name: some(random.choice(_SET_SIZES)) for name in ("dev", "test")
    }
    if random.random() < 0.5:
        texts["more"] = some(max(size // 3, min(_SET_SIZES)))
    tokenized = bool(looks_tokenized(source.sides[1][:1000]))
    return Project(source.languages, tokenized, texts, some(_LM_LINES))


def _messages(project: Project) -> list[str]:
    with TemporaryDirectory(prefix="lrhiero-broken-") as folder:
        findings = check_pair(project.write(Path(folder)))
    return [text.replace(f"{folder}/", "") for text in findings.problems + findings.warnings]


def _summary(kind: str, trials: list[Trial]) -> dict[str, str | int | None]:
    errors = [off for trial in trials if (off := trial.lines_off) is not None]
    return {
        "damage": kind,
        "corpora": len(trials),
        "noticed": sum(bool(trial.message) for trial in trials),
        "warned of before the damage": sum(bool(trial.unbroken) for trial in trials),
        "median lines off": median_high(errors) if errors else None,
        "most lines off": max(errors, default=None),
    }
