"""Preparing a dev or test set as the training text was prepared. No sentence is dropped."""

import json
from collections.abc import Sequence
from pathlib import Path

from lrhiero.config.corpus import EvaluationSet
from lrhiero.corpus.preparing.kept import format_origin
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.corpus.preparing.prepared_files import PreparedSet, PreparedTraining
from lrhiero.corpus.reading.parallel import read_set
from lrhiero.corpus.reading.text import read_prepared, write_lines
from lrhiero.files import atomic_directory, write_json


def prepare_set(name: str, files: EvaluationSet | None, training_dir: Path, output: Path) -> None:
    """Write a `PreparedSet` folder, from `files` or else from what was held out under `name`."""
    training = PreparedTraining(training_dir)
    preparation = Preparation.load(training.preparation)
    if files:
        rows = read_set(files, preparation.languages)
        origins = [(1, number) for number in range(1, len(rows) + 1)]
    else:
        held_out = json.loads(training.held_out(name).read_bytes())
        rows = [(source, target) for _, _, source, target in held_out]
        origins = [(corpus, number) for corpus, number, _, _ in held_out]
    raw_source, *raw_references = zip(*rows, strict=True)
    passages = list(map(preparation.read, raw_source))
    source = [passage.words for passage in passages]
    references = [list(map(preparation.target, lines, raw_source)) for lines in raw_references]

    with atomic_directory(output) as partial:
        folder = PreparedSet(partial)
        write_lines(folder.kept, (format_origin(*origin) for origin in origins))
        write_lines(folder.raw_source, raw_source)
        write_lines(folder.source, map(" ".join, source))
        if preparation.protection != "none":
            write_lines(folder.spelling, (json.dumps(passage.spelling()) for passage in passages))
        for index, reference in enumerate(references):
            write_lines(folder.raw_reference(index), raw_references[index])
            write_lines(folder.reference(index), map(" ".join, reference))
        statistics = {
            "sentences": len(rows),
            "references": len(references),
            "held_out": files is None,
            "source_words": sum(map(len, source)),
            "reference_words": sum(map(len, references[0])),
            "blank_references": sum(not words for lines in references for words in lines),
        }
        write_json(folder.statistics, statistics | _overlap(source, training.source))


def _overlap(sentences: Sequence[list[str]], training_source: Path) -> dict[str, int]:
    unseen_sentences = {" ".join(words) for words in sentences}
    unseen_words = {word for words in sentences for word in words}
    for line in read_prepared(training_source):
        unseen_sentences.discard(line)
        unseen_words.difference_update(line.split(" "))
    return {
        "unknown_words": sum(word in unseen_words for words in sentences for word in words),
        "in_training": sum(" ".join(words) not in unseen_sentences for words in sentences),
    }
