"""Scoring a test set's translation as tokens, and as readable text."""

import json
from dataclasses import replace
from pathlib import Path

from lrhiero.corpus.preparing.prepared_files import PreparedSet, PreparedTraining
from lrhiero.corpus.reading.text import read_prepared, read_sentences, write_lines
from lrhiero.evaluate.metrics import score_output, write_scores


def score_tokens(translation: Path, text: Path, output: Path) -> None:
    references = [list(read_prepared(path)) for path in PreparedSet(text).references]
    write_scores(output, score_output(list(read_prepared(translation)), references))


def score_readable(
    details: Path, text: Path, training_dir: Path, readable: Path, output: Path
) -> None:
    """Restore case, spaces and marks, and score against the references as the user gave them."""
    from lrhiero.corpus.preparing.preparation import Preparation

    folder = PreparedSet(text)
    preparation = Preparation.load(PreparedTraining(training_dir).preparation)
    lines = []
    sources = zip(read_prepared(folder.raw_source), read_sentences(folder.source), strict=True)
    for (original, source), line in zip(sources, read_prepared(details), strict=True):
        found, passage = json.loads(line)["derivation"], preparation.read(original)
        if passage.words == source:
            lines.append(preparation.write(passage, found["words"], found["alignment"].copy))
        else:  # Results of an earlier version were kept, and its tokens had no protection.
            lines.append(replace(preparation, protection="none").restore(found["words"], original))
    references = [list(read_prepared(path)) for path in folder.raw_references]
    language = preparation.languages[1]
    write_lines(readable, lines)
    write_scores(
        output,
        score_output(lines, references, ("bleu", "chrf"), tokenized=False, language=language),
    )
