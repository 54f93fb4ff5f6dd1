"""The results table and the answer in words, at the end of a run."""

from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from lrhiero.report.blocks import estimate_cell
from lrhiero.report.spreadsheet import read_tsv

_NUMBERS = {
    "bleu": ("BLEU", ".2f"),
    "p_value": ("p", ".4f"),
    "chrf": ("chrF", ".2f"),
    "rules": ("rules", ",.0f"),
    "covered": ("covered", ",.0f"),
    "lm_queries": ("LM queries", ",.0f"),
    "ms_per_sentence": ("ms", ".1f"),
}


def print_results(results_tsv: Path) -> None:
    rows = read_tsv(results_tsv)
    names = (Column(name, overflow="fold") for name in ("pair", "system"))
    numbers = (Column(title, justify="right", no_wrap=True) for title, _ in _NUMBERS.values())
    table = Table(*names, *numbers, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for row in rows:
        figures = {
            key: row[key] and format(float(row[key]), spec) for key, (_, spec) in _NUMBERS.items()
        }
        if row.get("rules_estimated") == "yes":
            figures["rules"] = estimate_cell(float(row["rules"])).text
        table.add_row(Text(row["pair"]), Text(row["system"]), *figures.values())
    console = Console()
    if not console.is_terminal:
        console.width = 200  # A log file has no width, and names should stay on one line.
    console.print(table)
    corrected = ", corrected for the number of comparisons" * ("p_uncorrected" in rows[0])
    legend = f"p: BLEU against {rows[0]['baseline']}{corrected}."
    console.print(Text(f"{legend} LM queries and CPU ms are for a sentence.", "dim"))
    if (summary := results_tsv.with_name("summary.txt")).exists():
        console.print()
        for line in summary.read_text("utf-8").splitlines():
            label, colon, text = line.partition(":")
            console.print(Text.assemble((label + colon, "bold"), text))
