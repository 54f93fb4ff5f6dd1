"""The jobs of an experiment, as a dry run of the workflow itself finds them."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import BaseModel

from lrhiero.config.experiment import Experiment
from lrhiero.errors import LrhieroError
from lrhiero.experiment_paths import results_folder
from lrhiero.workflow.hooks import CONFIG_VARIABLE, EXPERIMENT_VARIABLE, RESOLVED
from lrhiero.workflow.run import workflow_folder

INVENTORY_VARIABLE = "LRHIERO_INVENTORY"
"""Names the file in which the workflow is to describe itself."""


class Job(BaseModel):
    inputs: list[str]
    outputs: list[str]
    logs: list[str]
    is_due: bool
    rule_name: str = ""
    wildcards: dict[str, str] = {}
    temporary: list[str] = []
    """The outputs that are removed once they have been read."""
    threads: int = 1
    mem_mb: int = 0
    priority: float = 0


class Product(BaseModel):
    """A kind of output, which any config might ask of a rule."""

    pattern: str
    """A regular expression for its path."""
    log: str
    """The log of its job, with the pattern's groups in braces."""


class Inventory(BaseModel):
    jobs: list[Job]
    products: list[Product]


def take_inventory(config: Path) -> Inventory:
    return _dry_run({CONFIG_VARIABLE: str(config.absolute())})


def jobs_of(experiment: Experiment, cores: int) -> list[Job]:
    """A folder in which nothing has run yet is left as it is."""
    with TemporaryDirectory(prefix="lrhiero-") as scratch:
        flags = [f"--cores={cores}"]
        if not results_folder(experiment).exists():
            flags += ["--directory", scratch]
            context = {"directory": Path.cwd()}
            experiment = Experiment.model_validate_json(
                experiment.model_dump_json(), context=context
            )
        path = Path(scratch, "experiment.json")
        path.write_text(experiment.model_dump_json(), "utf-8")
        return _dry_run({EXPERIMENT_VARIABLE: str(path), CONFIG_VARIABLE: RESOLVED}, flags).jobs


def _dry_run(variables: dict[str, str], flags: Sequence[str] = ()) -> Inventory:
    command = [sys.executable, "-m", "lrhiero.workflow.launcher", "--dry-run", "--quiet", "rules"]
    command += ["--snakefile", str(workflow_folder() / "Snakefile"), *flags]
    with TemporaryDirectory(prefix="lrhiero-") as scratch:
        path = Path(scratch, "inventory.json")
        variables = variables | {INVENTORY_VARIABLE: str(path)}
        done = subprocess.run(
            command, env=os.environ | variables, capture_output=True, errors="replace"
        )
        if done.returncode or not path.exists():
            raise LrhieroError(f"the run cannot be planned:\n{(done.stdout + done.stderr).strip()}")
        return Inventory.model_validate_json(path.read_bytes())
