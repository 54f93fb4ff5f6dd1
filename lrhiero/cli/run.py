"""`lrhiero run`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators


def run(
    *arguments: Annotated[str, Parameter(name="[FILE] [FLAGS]", allow_leading_hyphen=True)],
    cores: Annotated[int | None, Parameter(validator=validators.Number(gte=1))] = None,
    directory: Path = Path(),
    anyway: Annotated[bool, Parameter(negative="")] = False,
) -> None:
    """Train, tune and evaluate the systems of a config, and write the report.

    Parameters
    ----------
    arguments
        The config: by default config.yaml, or else the built-in experiment. Any other flags, such
        as --dry-run, go to Snakemake.
    cores
        How many cores to use; by default all.
    directory
        Where results/ and reports/ go.
    anyway
        Start even if the forecast says that the run cannot fit the memory or the disk.
    """
    from lrhiero.workflow.run import run as run_workflow

    has_config = bool(arguments) and not arguments[0].startswith("-")
    config, flags = (arguments[0], arguments[1:]) if has_config else (None, arguments)
    run_workflow(config, cores=cores, directory=directory, snakemake_arguments=flags, anyway=anyway)
