"""Writing the report of an experiment."""

import csv
import html
from pathlib import Path
from statistics import fmean

from lrhiero.config.experiment import Experiment
from lrhiero.files import atomic_file
from lrhiero.layout import builds_of
from lrhiero.report.result import Result


def write_report(experiment: Experiment, output_dir: Path) -> None:
    """Write `index.html` and `results.tsv`."""
    rows = [_row(Result(build)) for build in builds_of(experiment)]
    with atomic_file(output_dir / "results.tsv") as partial:
        with partial.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0], delimiter="\t", lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
        text = html.escape(partial.read_text("utf-8"))
    with atomic_file(output_dir / "index.html") as partial:
        partial.write_text(f'<!doctype html><meta charset="utf-8"><pre>{text}</pre>', "utf-8")


def _row(result: Result) -> dict[str, object]:
    return {
        "pair": result.pair,
        "system": result.name,
        "bleu": round(result.bleu, 2),
        "chrf": round(fmean(run.value for run in result.scores("chrf")), 2),
        "ter": round(fmean(run.value for run in result.scores("ter")), 2),
        "rules": result.rules,
        "covered": result.covered,
        "lm_queries": round(fmean(row["lm_queries"] for row in result.details), 1),
        "ms_per_sentence": round(1000 * fmean(row["cpu_seconds"] for row in result.details), 2),
    }
