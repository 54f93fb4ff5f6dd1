"""How much text a system is trained and tested on, as well as that is known so far."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from lrhiero.config.corpus import Corpus, PairSettings, ParallelText, files_in
from lrhiero.config.inputs import File
from lrhiero.corpus.checking.sizes import TextSize
from lrhiero.corpus.preparing.holdout import MAX_SHARE
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.experiment_paths import Build

Sizes = Mapping[ParallelText | File, TextSize]
"""What a check has found of a pair. It lacks what is not fetched yet."""

_GETTEXT = TextSize(15_000, 100_000, 105_000)
_MOST_GUESSED_SENTENCES, _MOST_GUESSED_IN_SET = 1_000_000, 2_000
_WORDS_PER_SENTENCE, _BYTES_PER_WORD, _COMPRESSION = 25, 6, 3


@dataclass(frozen=True)
class Texts:
    corpus: TextSize
    """All that preparation reads."""
    train: TextSize
    sets: dict[str, TextSize]
    monolingual_words: int
    is_guess: bool
    """Some training text is not fetched yet."""
    bitext: Path | None
    """The aligned text, once it is there."""


def texts_of(
    build: Build, sizes: Sizes, is_made: Callable[[Path], bool], most_pairs: int | None = None
) -> Texts:
    pair, shared = build.pair, build.shared
    if is_made(build.text("train")) and (prepared := _prepared(build.text("train"))):
        train, is_guess = prepared, False
        corpus = _sum(sizes[each] for each in pair.train if each in sizes)
        corpus = max(corpus, train)
    else:
        corpus = _sum(sizes.get(each) or _guess_corpus(each) for each in pair.train)
        train = _first(corpus, build.training.training_size)
        is_guess = any(each not in sizes and not each.builtin for each in pair.train)

    def of_set(name: str) -> TextSize:
        prepared = _prepared(build.text(name)) if is_made(build.text(name)) else None
        return prepared or _unprepared_set(pair, name, sizes, corpus)

    if pair.monolingual and is_made(shared / "monolingual.txt"):
        monolingual = (shared / "monolingual.txt").stat().st_size // _BYTES_PER_WORD
    else:
        monolingual = _sum(sizes.get(f) or _guess([f]) for f in pair.monolingual).target_words
        is_guess |= any(file not in sizes for file in pair.monolingual)
    sets = {name: of_set(name) for name in pair.evaluation_sets()}
    bitext = shared / "bitext" if is_made(shared / "bitext") else None
    return Texts(corpus, _first(train, most_pairs), sets, monolingual, is_guess, bitext)


def _prepared(folder: Path) -> TextSize | None:
    try:
        found = json.loads(PreparedSet(folder).statistics.read_bytes())
        if "pairs" in found:
            return TextSize(found["pairs"], found["source"]["words"], found["target"]["words"])
        return TextSize(found["sentences"], found["source_words"], found["source_words"])
    except (OSError, ValueError, LookupError, TypeError):
        return None


def _unprepared_set(pair: PairSettings, name: str, sizes: Sizes, corpus: TextSize) -> TextSize:
    if files := pair.evaluation_sets()[name]:
        return sizes.get(files) or _first(_guess(_text_files(files)), _MOST_GUESSED_IN_SET)
    wanted = pair.dev_size if name == "dev" else pair.test_size
    held = _first(corpus, min(wanted, max(1, int(MAX_SHARE * corpus.sentences))))
    # Headings and menu items are not held out.
    words = max(held.source_words, 10 * held.sentences)
    return TextSize(held.sentences, words, words)


def _guess_corpus(corpus: Corpus) -> TextSize:
    return _GETTEXT if corpus.builtin else _guess(_text_files(corpus), sides=2)


def _text_files(text: ParallelText) -> list[File]:
    both = text.bitext
    return [both] if both else list(files_in((text.source, getattr(text, "target", None))))


def _guess(files: list[File], sides: int = 1) -> TextSize:
    """By the size of a download. A member is an unknown part of its archive."""
    sentences = _MOST_GUESSED_SENTENCES
    if all(sizes := [most_bytes(file) for file in files]):
        bound = sum(sizes) // (sides * _BYTES_PER_WORD * _WORDS_PER_SENTENCE) + 1
        sentences = min(sentences, bound) if any(file.member for file in files) else bound
    return TextSize(sentences, *[sentences * _WORDS_PER_SENTENCE] * 2)


def most_bytes(file: File) -> int:
    """Of its content; 0 if nothing is known."""
    archive = file.local if file.local.exists() else file.archive.local
    size = archive.stat().st_size if archive.exists() else file.size or 0
    is_compressed = archive.suffix.lower() in (".gz", ".tgz", ".bz2", ".xz", ".zip", ".whl")
    return size * (_COMPRESSION if is_compressed else 1)


def _first(size: TextSize, sentences: int | None) -> TextSize:
    if not sentences or sentences >= size.sentences:
        return size
    return TextSize(*(count * sentences // size.sentences for count in size))


def _sum(sizes: Iterable[TextSize]) -> TextSize:
    return TextSize(*map(sum, zip(TextSize(0, 0, 0), *sizes, strict=True)))
