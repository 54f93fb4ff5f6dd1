"""The jobs of an experiment, as a dry run of the workflow itself finds them."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import BaseModel

from lrhiero.errors import LrhieroError
from lrhiero.workflow.hooks import CONFIG_VARIABLE
from lrhiero.workflow.run import workflow_folder

INVENTORY_VARIABLE = "LRHIERO_INVENTORY"
"""Names the file in which the workflow is to describe itself."""


class Job(BaseModel):
    inputs: list[str]
    outputs: list[str]
    logs: list[str]
    is_due: bool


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
    command = [sys.executable, "-m", "lrhiero.workflow.launcher", "--dry-run", "--quiet", "rules"]
    command += ["--snakefile", str(workflow_folder() / "Snakefile")]
    with TemporaryDirectory(prefix="lrhiero-") as scratch:
        path = Path(scratch, "inventory.json")
        variables = {CONFIG_VARIABLE: str(config.absolute()), INVENTORY_VARIABLE: str(path)}
        done = subprocess.run(
            command, env=os.environ | variables, capture_output=True, errors="replace"
        )
        if done.returncode or not path.exists():
            raise LrhieroError(f"the run cannot be planned:\n{(done.stdout + done.stderr).strip()}")
        return Inventory.model_validate_json(path.read_bytes())
