"""The results table at the end of a run."""

import csv
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

_NUMBERS = {
    "bleu": ("BLEU", ".2f"),
    "chrf": ("chrF", ".2f"),
    "rules": ("rules", ",.0f"),
    "covered": ("covered", ",.0f"),
    "lm_queries": ("LM queries", ",.0f"),
    "ms_per_sentence": ("ms/sent.", ".1f"),
}


def print_results(results_tsv: Path) -> None:
    with results_tsv.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    names = (Column(name, overflow="fold") for name in ("pair", "system"))
    numbers = (Column(title, justify="right", no_wrap=True) for title, _ in _NUMBERS.values())
    table = Table(*names, *numbers, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for row in rows:
        figures = (format(float(row[key]), style) for key, (_, style) in _NUMBERS.items())
        table.add_row(Text(row["pair"]), Text(row["system"]), *figures)
    Console().print(table)
