"""`lrhiero export`."""

from pathlib import Path
from typing import Literal


def export(model: Path, /, *, format: Literal["cdec", "joshua", "moses"], output: Path) -> None:
    """Write a model's grammar, reordering table, language model and weights for another tool.

    Parameters
    ----------
    model
        A model folder.
    format
        The tool. Moses also gets a moses.ini.
    output
        The folder to write.
    """
    from lrhiero.exchange.export import export_model

    export_model(model, output, format=format)
