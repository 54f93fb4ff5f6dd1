"""`lrhiero lm`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from lrhiero.config.lm import MAX_ORDER


def lm(
    *texts: Path,
    output: Path,
    order: Annotated[int, Parameter(validator=validators.Number(gte=1, lte=MAX_ORDER))] = 5,
    prune: Annotated[list[int] | None, Parameter(consume_multiple=True, negative=())] = None,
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
    prune
        For each length from 1, n-grams that occur at most so often are left out. The last number
        holds for longer ones too, as in --prune 0 0 1.
    encoding
        The encoding of the texts, if it is not UTF-8 or UTF-16.
    memory_mb
        The memory to work in. The rest goes to the folder for temporary files (TMPDIR).
    """
    from lrhiero.exchange.language_model import estimate_lm

    estimate_lm(
        texts, output, order=order, prune=prune or (), encoding=encoding, memory_mb=memory_mb
    )
