"""Preparing further target-language text for the language model."""

from collections.abc import Sequence
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.reading.lm_text import read_lm_text
from lrhiero.corpus.reading.text import write_lines


def prepare_monolingual(files: Sequence[File], training_dir: Path, output: Path) -> None:
    """Write the files' sentences as the training text's target side is written."""
    preparation = Preparation.load(PreparedTraining(training_dir).preparation)
    lines = (line for file in files for line in read_lm_text(file.local, file.encoding))
    write_lines(output, filter(None, (" ".join(preparation.monolingual(line)) for line in lines)))
