"""The ways in which corpora get broken. Each changes a project, and says what should be found."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import NamedTuple

from lrhiero.config.corpus import PairSettings
from lrhiero.corpus.preparing.tokenizer import Tokenizer
from lrhiero.corpus.reading.text import write_lines

Sides = list[list[str]]
"""The source's lines and the target's."""

_TRAINING = ("train", "more")
_ENCODINGS = ("latin-1", "cp1252", "cp1252", "cp1250", "cp1251", "mac-roman")


@dataclass
class Project:
    languages: tuple[str, str]
    tokenized: bool
    texts: dict[str, Sides]
    """`train`, `dev` and `test`, and perhaps `more` to train on."""
    spare: Sides
    """Other lines of the corpus."""
    lm: list[str] = field(default_factory=list)
    """The language model's text."""

    def prepared(self, line: str) -> str:
        tokens = line.split() if self.tokenized else self.tokenizer.tokenize(line.lower())
        return " ".join(tokens)

    def __post_init__(self) -> None:
        self.tokenizer = Tokenizer(self.languages[1])

    def write(self, folder: Path) -> PairSettings:
        def files(name: str, target: str) -> dict[str, Path]:
            paths = [folder / f"{name}.{language}" for language in self.languages]
            for path, lines in zip(paths, self.texts[name], strict=True):
                write_lines(path, lines)
            return dict(zip(("source", target), paths, strict=True))

        # Only its words are looked at, so they need no real probabilities.
        words = dict.fromkeys(["<s>", "</s>", *(word for x in self.lm for word in x.split())])
        header = ["\\data\\", f"ngram 1={len(words)}", "\\1-grams:"]
        write_lines(folder / "lm.arpa", [*header, *(f"-3\t{word}" for word in words), "\\end\\"])
        settings = {name: files(name, "references") for name in ("dev", "test")} | {
            "train": [files(name, "target") for name in _TRAINING if name in self.texts],
            "languages": self.languages,
            "tokenized": self.tokenized,
            "lm": folder / "lm.arpa" if self.lm else None,
        }
        return PairSettings.model_validate(settings)


class Damage(NamedTuple):
    how: str
    file: str
    """The start of the name that a message must have."""
    cause: str
    """Words that it must have."""
    line: int = 1


def exchange(project: Project, random: Random) -> Damage:
    name, extent = random.choice(list(project.texts)), random.choice(["all", "one", "one", "part"])
    start = _start(project.texts[name], random) if extent == "part" else 0
    for source, target in project.texts.values() if extent == "all" else [project.texts[name]]:
        source[start:], target[start:] = target[start:], source[start:]
    return Damage(f"{extent}, {name}", f"{name}.", "exchanged", start + 1)


def slip(project: Project, random: Random) -> Damage:
    name = random.choice(["train", *project.texts])
    side, lines = random.randrange(2), random.choice([1, 1, 1, 2, 3])
    start, text = _start(project.texts[name], random), project.texts[name]
    del text[side][start : start + lines]
    # The other side loses as many lines later on, so that the counts agree.
    end = len(text[side])
    stop = random.choice([end, random.randint(start + min(50, end - start), end)])
    del text[1 - side][stop : stop + lines]
    return Damage(f"by {lines} for {stop - start} lines of {name}", f"{name}.", "slip", start + 1)


def encode_twice(project: Project, random: Random) -> Damage:
    encoding = random.choice(_ENCODINGS)
    # As Windows does, a byte that the code page lacks keeps its number.
    table = [bytes([byte]).decode(encoding, "ignore") or chr(byte) for byte in range(256)]

    def change(line: str) -> str:
        return "".join(table[byte] for byte in line.encode())

    return _change_lines(project, random, change, encoding, "encoded twice")


def cut_into_pieces(project: Project, random: Random) -> Damage:
    style = random.choice(["BPE", "BPE", "SentencePiece", "WordPiece"])
    return _change_lines(project, random, _cutter(project, random, style), style, "subword")


def point_elsewhere(project: Project, random: Random) -> Damage:
    form = random.choice(["LFS", "https://example.org/{}", "clips/{}.wav", "story.line{}", "{}"])
    if form != "LFS":
        return _change_lines(
            project, random, lambda _: form.format(random.randrange(10**6)), form, "pointer"
        )
    name = random.choice(list(project.texts))
    start = random.choice([0, _start(project.texts[name], random)])
    for lines in project.texts[name]:
        oid = f"oid sha256:{random.getrandbits(256):064x}"
        lines[start:] = ["version https://git-lfs.github.com/spec/v1", oid, "size 48211"]
    return Damage(f"LFS in {name}", f"{name}.", "pointer", start + 1)


def misfit_lm(project: Project, random: Random) -> Damage:
    raw = project.spare[1]
    texts: dict[str, Callable[[], Iterable[str]]] = {
        "in pieces": lambda: map(_cutter(project, random, "BPE"), project.lm),
        "of the source language": lambda: map(project.prepared, project.spare[0]),
        "in capitals": lambda: map(str.upper, project.lm),
    }
    if not project.tokenized:
        texts["cased"] = lambda: (" ".join(project.tokenizer.tokenize(line)) for line in raw)
        texts["not tokenised"] = lambda: map(str.lower, raw)
        texts["raw"] = lambda: raw
    how = random.choice(list(texts))
    project.lm = list(texts[how]())
    return Damage(how, "lm.arpa", "does not fit", 0)


KINDS: dict[str, Callable[[Project, Random], Damage]] = {
    "exchanged sides": exchange,
    "slipped sides": slip,
    "encoded twice": encode_twice,
    "subword pieces": cut_into_pieces,
    "pointers": point_elsewhere,
    "language model": misfit_lm,
}


def _start(text: Sides, random: Random) -> int:
    return random.randint(len(text[0]) // 10, len(text[0]) * 4 // 5)


def _change_lines(
    project: Project, random: Random, change: Callable[[str], str], how: str, cause: str
) -> Damage:
    """One side of one text, whole or from some line on. It is one that the change shows in."""
    places = [(name, side) for name in project.texts for side in (0, 1)]
    for name, side in random.sample(places, len(places)):
        lines = project.texts[name][side]
        start = random.choice([0, 0, _start(project.texts[name], random)])
        changed = [*lines[:start], *map(change, lines[start:])]
        if differing := [at for at, line in enumerate(changed) if line != lines[at]]:
            lines[:] = changed
            file = f"{name}.{project.languages[side]}"
            return Damage(
                f"{how} in {len(differing)} lines of {file}", file, cause, differing[0] + 1
            )
    raise ValueError(f"{how} changes nothing in this corpus")


def _cutter(project: Project, random: Random, style: str) -> Callable[[str], str]:
    """It keeps frequent words whole, as those tools do."""
    counts = Counter(word for lines in project.spare for line in lines for word in line.split())
    whole = {word for word, _ in counts.most_common(len(counts) // random.choice([2, 4, 10]))}
    start, joint = {"BPE": ("", "@@ "), "SentencePiece": ("▁", " "), "WordPiece": ("", " ##")}[
        style
    ]

    def pieces(word: str) -> list[str]:
        return [word] if word in whole else [word[at : at + 4] for at in range(0, len(word), 4)]

    return lambda line: " ".join(start + joint.join(pieces(word)) for word in line.split())
