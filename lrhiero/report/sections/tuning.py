"""How tuning went, and what it chose."""

from collections.abc import Iterator

from lrhiero.report.blocks import (
    MISSING,
    Block,
    Cell,
    Chart,
    Panel,
    Rows,
    Section,
    Series,
    Table,
    count_cell,
)
from lrhiero.report.result import Result, read_optional_json
from lrhiero.report.study import Study


def tuning(study: Study) -> Section:
    blocks: list[Block] = [_curves(study), _runs(study), _weights(study), _cutoffs(study)]
    blocks += [_learning(study)] if any(system.neural for system in study.systems) else []
    return Section("tuning", "Tuning", "Tuning", blocks)


def _curves(study: Study) -> Chart:
    def curves(result: Result) -> Iterator[Series]:
        for history in result.histories:
            scores = [iteration["dev_bleu"] for iteration in history["iterations"]]
            yield Series(result.name, range(1, len(scores) + 1), scores)

    panels = [
        Panel(pair, [curve for result in study.of_pair(pair) for curve in curves(result)])
        for pair in study.pairs
    ]
    caption = "A line for each run. A run keeps the weights of its best iteration."
    return Chart(
        "tuning", "Dev BLEU by iteration", caption, "lines", "Iteration", "Dev BLEU", panels
    )


def _learning(study: Study) -> Chart:
    def curves(pair: str) -> Iterator[Series]:
        networks = {r.build.neural: r.name for r in study.of_pair(pair)[::-1] if r.system.neural}
        for folder, name in reversed(networks.items()):
            if rounds := read_optional_json(folder / "history.json").get("rounds"):
                yield Series(name, [r["epochs"] for r in rounds], [r["loss"] for r in rounds])

    panels = [Panel(pair, list(curves(pair))) for pair in study.pairs]
    caption = "In nats, summed over the network's five models, on pairs that it was not trained on."
    title = "Training the neural network"
    return Chart("learning", title, caption, "lines", "Epochs", "Held-out loss", panels)


def _runs(study: Study) -> Table:
    def rows(result: Result) -> Iterator[list[Cell | str]]:
        for history, test in zip(result.histories, result.scores(), strict=True):
            counts = history["seed"], len(history["iterations"]), history["best_iteration"]
            yield [
                result.name,
                history["optimizer"],
                *map(count_cell, counts),
                *(Cell(f"{bleu:.2f}", bleu) for bleu in (history["dev_bleu"], test.value)),
                history["stopped"] or "",
            ]

    columns = ["System", "Optimiser", "Seed", "Iterations", "Best", "Dev BLEU", "Test BLEU", "End"]
    groups = [
        Rows([row for r in study.of_pair(pair) for row in rows(r)], pair) for pair in study.pairs
    ]
    return Table("tuning-runs", "Each tuning run", "", columns, groups, folded=True)


def _weights(study: Study) -> Table:
    features = list(
        dict.fromkeys(name for r in study.results for name in r.histories[0]["weights"])
    )

    def row(result: Result) -> list[Cell]:
        weights = map(result.histories[0]["weights"].get, features)
        return [MISSING if w is None else Cell(f"{w:z.3f}".replace("-", "−"), w) for w in weights]

    caption = "Of each system's first run."
    return Table("weights", "Weights", caption, ["System", *features], study.rows(row), folded=True)


def _cutoffs(study: Study) -> Table:
    def rows(result: Result) -> Iterator[list[Cell | str]]:
        tried = read_optional_json(result.build.grammar / "cutoffs.json")
        for candidate in tried.get("candidates", []):
            if (bleu := candidate["dev_bleu"]) is not None:
                cutoff = candidate["cutoff"]
                is_chosen = cutoff == tried["chosen"]
                yield [
                    result.name,
                    Cell(
                        f"{cutoff:g}", cutoff, note="chosen" * is_chosen, style="best" * is_chosen
                    ),
                    count_cell(candidate["rules"]),
                    Cell(f"{bleu:.2f}", bleu),
                ]

    groups = [
        Rows([row for r in study.of_pair(pair) for row in rows(r)], pair) for pair in study.pairs
    ]
    caption = "Each was tried on the dev set, with the weights of the unpruned system."
    columns = ["System", "Cut-off", "Rules", "Dev BLEU"]
    return Table("cutoffs", "Pruning cut-offs", caption, columns, groups, folded=True)
