import csv

import pytest
from support.models import LanguageModels, Toy, parse_rules
from support.texts import write

from benchmarks.cli import app
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.errors import LrhieroError


def test_a_model_loses_what_only_the_left_out_feature_knows(tmp_path):
    right, wrong = parse_rules("a | A", "b | B"), parse_rules("a | B", "b | A")
    rules = [rule._replace(features=(("log_p", -3 * (rule in wrong)),)) for rule in right + wrong]
    model = Toy(tmp_path / "toy", rules, LanguageModels(tmp_path)).assemble(pop_limit=20)
    lines = [" ".join(f"{number:06b}").translate({48: "a", 49: "b"}) for number in range(5, 60, 3)]
    for name in ("dev", "test"):
        write(PreparedSet(tmp_path / name).source, *lines)
        write(tmp_path / name / "reference-0.txt", *map(str.upper, lines))
    options = ["ablation", "--model", model, "--texts", tmp_path, "--output", tmp_path, "--runs", 1]

    app(list(map(str, [*options, "--without", "log_p", "unknown,rules"])))
    with (tmp_path / "ablation.tsv").open() as file:
        rows = {r["without"]: float(r["test_bleu"]) for r in csv.DictReader(file, delimiter="\t")}
    assert rows["nothing"] == rows["unknown rules"] == pytest.approx(100) and rows["log_p"] < 60
    with pytest.raises(LrhieroError, match="the nearest is 'log_p'"):
        app(list(map(str, [*options, "--without", "logp"])))
