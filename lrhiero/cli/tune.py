"""`lrhiero tune`."""

import logging
import sys
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from lrhiero.config.tuning import Optimizer, TuningSettings
from lrhiero.files import atomic_file

logger = logging.getLogger(__name__)


def tune(
    *lists: Path,
    reference: Annotated[list[Path], Parameter(negative="")],
    weights: Path | None = None,
    output: Path | None = None,
    optimizer: Optimizer = "mert",
    restarts: Annotated[int, Parameter(validator=validators.Number(gte=0, lte=1000))] = 20,
    seed: Annotated[int, Parameter(validator=validators.Number(gte=0))] = 1,
    moses: Annotated[bool, Parameter(negative="")] = False,
    encoding: str | None = None,
    threads: Annotated[int, Parameter(validator=validators.Number(gte=1))] = 1,
) -> None:
    """Find the feature weights that give the best BLEU on n-best lists.

    Parameters
    ----------
    lists
        N-best lists of one dev set, in Moses format. Several files are merged.
    reference
        Tokenised references, a line for each sentence. Repeat the option for more sets.
    weights
        Where to start: `name value` lines or a moses.ini. By default, the weights that explain
        the scores in the last list.
    output
        The file for the weights, in place of standard output.
    optimizer
        Minimum error rate training, k-best batch MIRA, or pairwise ranking optimisation.
    restarts
        Random starting points for mert.
    seed
        The same seed gives the same weights, on any number of threads.
    moses
        Write the weights as a moses.ini holds them, not as `name value` lines.
    encoding
        The encoding of the lists and references, if it is not UTF-8 or UTF-16.
    threads
        Threads for mert.
    """
    from lrhiero.exchange.weights.feature_format import format_weights
    from lrhiero.tune.fixed_lists import tune_on_lists

    settings = TuningSettings(optimizer=optimizer, restarts=restarts, seed=seed)
    proposal = tune_on_lists(lists, reference, settings, weights, encoding, threads)
    logger.info("BLEU on the lists: %.2f before, %.2f after", proposal.bleu_before, proposal.bleu)
    text = format_weights(proposal.weights, moses)
    if output is None:
        sys.stdout.write(text)
    else:
        with atomic_file(output) as partial:
            partial.write_text(text, "utf-8")
