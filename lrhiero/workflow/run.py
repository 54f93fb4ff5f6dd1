"""Starting the workflow from an installed package."""

import os
import subprocess
import sys
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from lrhiero.errors import LrhieroError
from lrhiero.workflow.hooks import CONFIG_VARIABLE

ANYWAY_VARIABLE = "LRHIERO_ANYWAY"
"""If set, a run starts even if its forecast does not fit the machine."""


def workflow_folder() -> Path:
    """A wheel holds the Snakefile and its rules here; a checkout has them at its top."""
    here = Path(__file__).parent
    return here if (here / "Snakefile").exists() else here.parents[1]


def default_config(directory: Path) -> Path:
    own = directory / "config.yaml"
    return own if own.exists() else workflow_folder() / "config.yaml"


def run(
    config: str | PathLike[str] | None = None,
    *,
    cores: int | None = None,
    directory: str | PathLike[str] = ".",
    snakemake_arguments: Sequence[str] = (),
    anyway: bool = False,
) -> None:
    """Run an experiment, on all cores unless `cores` is given.

    Without `config`, that is the `config.yaml` in `directory`, or else the default experiment.
    Outputs go to `results/` and `reports/` in `directory`. Under a cluster's executor, `cores`
    only caps the threads of each job. A run that is forecast not to fit the memory or the disk is
    refused, unless `anyway`.
    """
    config = default_config(Path(directory)) if config is None else config
    snakefile = workflow_folder() / "Snakefile"
    command = [sys.executable, "-m", "lrhiero.workflow.launcher", "--snakefile", snakefile]
    command += ["--directory", Path(directory), *([f"--cores={cores}"] if cores else [])]
    command += snakemake_arguments
    environment = os.environ | {CONFIG_VARIABLE: str(Path(config).absolute())}
    environment |= {ANYWAY_VARIABLE: "1"} if anyway else {}
    with subprocess.Popen(list(map(str, command)), env=environment) as snakemake:
        try:
            snakemake.wait()
        except KeyboardInterrupt:
            snakemake.wait()  # It was interrupted too, and is stopping its jobs.
            raise
    if snakemake.returncode < 0:
        raise LrhieroError("the run was killed, perhaps for want of memory; run again to resume")
    if snakemake.returncode:
        raise LrhieroError("the run did not finish; the cause is above")
