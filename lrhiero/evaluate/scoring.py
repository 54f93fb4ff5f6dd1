"""Scoring a test set's translation as tokens, and as readable text."""

from pathlib import Path

from lrhiero.corpus.preparing.prepared_files import PreparedSet, PreparedTraining
from lrhiero.corpus.reading.text import read_prepared, read_sentences, write_lines
from lrhiero.evaluate.metrics import score_output, write_scores


def score_tokens(translation: Path, text: Path, output: Path) -> None:
    references = [list(read_prepared(path)) for path in PreparedSet(text).references]
    write_scores(output, score_output(list(read_prepared(translation)), references))


def score_readable(
    translation: Path, text: Path, training_dir: Path, readable: Path, output: Path
) -> None:
    """Restore case and spaces, and score against the references as the user gave them."""
    from lrhiero.corpus.preparing.preparation import Preparation

    folder = PreparedSet(text)
    preparation = Preparation.load(PreparedTraining(training_dir).preparation)
    sentences = zip(read_sentences(translation), read_prepared(folder.raw_source), strict=True)
    lines = [preparation.restore(words, original) for words, original in sentences]
    references = [list(read_prepared(path)) for path in folder.raw_references]
    language = preparation.languages[1]
    write_lines(readable, lines)
    write_scores(
        output,
        score_output(lines, references, ("bleu", "chrf"), tokenized=False, language=language),
    )
