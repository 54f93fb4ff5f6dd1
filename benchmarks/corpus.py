"""A tokenised and aligned corpus, copied to the plain files that both toolkits read."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from lrhiero.corpus.preparing.prepared_files import PreparedSet, PreparedTraining
from lrhiero.corpus.reading.text import read_lines, read_prepared, split_words, write_lines
from lrhiero.errors import InputError
from lrhiero.files import atomic_directory


@dataclass(frozen=True)
class Corpus:
    directory: Path

    @property
    def training(self) -> PreparedTraining:
        return PreparedTraining(self.directory)

    def source(self, part: str) -> Path:
        return PreparedSet(self.directory / part).source

    def reference(self, part: str) -> Path:
        return PreparedSet(self.directory / part).reference(0)

    def files(self) -> list[Path]:
        return sorted(self.directory.rglob("*.txt"))

    def fingerprint(self) -> str:
        digest = hashlib.sha256()
        for path in self.files():
            with path.open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()

    def bleu(self, part: str, translations: list[str]) -> float:
        from lrhiero.evaluate.metrics import score_output

        references = [list(read_prepared(self.reference(part)))]
        return score_output(translations, references, ["bleu"])["bleu"].value


def copy_corpus(folder: Path, output: Path) -> Corpus:
    """`folder` is named like `de-en`, and holds {train,dev,test}.{de,en} and train.align."""
    languages = folder.resolve().name.split("-")
    if not folder.is_dir() or len(languages) != 2:
        raise InputError("a corpus is a folder named after its languages, such as de-en", folder)
    source, target = languages
    with atomic_directory(output) as directory:
        copy = Corpus(directory)
        training = {
            source: copy.training.source,
            target: copy.training.target,
            "align": copy.training.alignment,
        }
        _copy_part(folder, "train", training)
        for part in ("dev", "test"):
            _copy_part(folder, part, {source: copy.source(part), target: copy.reference(part)})
    return Corpus(output.resolve())


def _copy_part(folder: Path, part: str, copies: dict[str, Path]) -> None:
    lengths = {}
    for suffix, copy in copies.items():
        name = f"{part}.{suffix}"
        candidates = (folder / f"{name}{ending}" for ending in ("", ".gz", ".bz2", ".xz"))
        path = next(filter(Path.is_file, candidates), None)
        if path is None:
            raise InputError(f"there is no {name}, plain or compressed", folder)
        write_lines(copy, (" ".join(split_words(line)) for line in read_lines(path)))
        lengths[path.name] = sum(1 for _ in read_prepared(copy))
    if len(set(lengths.values())) > 1 or not all(lengths.values()):
        found = ", ".join(f"{name} has {lines}" for name, lines in lengths.items())
        raise InputError(f"the files need the same number of lines, above 0: {found}", folder)
