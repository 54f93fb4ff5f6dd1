"""`lrhiero lm`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from lrhiero.config.lm import MAX_ORDER
from lrhiero.errors import InputError


def lm(
    *texts: Path,
    output: Path,
    order: Annotated[int, Parameter(validator=validators.Number(gte=1, lte=MAX_ORDER))] = 5,
    encoding: str | None = None,
    memory_mb: Annotated[int, Parameter(validator=validators.Number(gte=200))] = 2000,
) -> None:
    """Estimate a modified Kneser-Ney language model from tokenised text.

    Parameters
    ----------
    texts
        Files with a sentence on each line, plain or compressed.
    output
        The ARPA file to write; compressed if its name ends in .gz.
    order
        The length of the longest n-grams, from 1 to 6.
    encoding
        The encoding of the texts, if it is not UTF-8 or UTF-16.
    memory_mb
        The memory to work in. The rest goes to the folder for temporary files (TMPDIR).
    """
    from tempfile import TemporaryDirectory

    from lrhiero.config.base import Resources
    from lrhiero.corpus.text import read_lines, split_words
    from lrhiero.lm.estimation import write_model

    if not texts:
        raise InputError("name at least one text file")
    for text in texts:
        if not text.exists():
            raise InputError("no such file", text)
    sentences = (split_words(line) for text in texts for line in read_lines(text, encoding))
    with TemporaryDirectory(prefix="lrhiero-lm-") as scratch:
        write_model(sentences, output, order, Resources(memory_mb=memory_mb), Path(scratch))
