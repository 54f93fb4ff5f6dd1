"""Saving a chart so that the same figures give the same file."""

from pathlib import Path
from typing import TYPE_CHECKING

from lrhiero.files import atomic_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def save_svg(figure: "Figure", output: Path) -> None:
    from matplotlib import rc_context

    with atomic_file(output) as path, rc_context({"svg.fonttype": "none", "svg.hashsalt": "1"}):
        figure.savefig(path, format="svg", metadata={"Date": None})
