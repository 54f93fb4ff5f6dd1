"""What search costs and what it misses, by pop limit and at equal BLEU."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from lrhiero.report.blocks import (
    Block,
    Cell,
    Chart,
    Column,
    Note,
    Panel,
    Rows,
    Section,
    Series,
    Table,
    count_cell,
)
from lrhiero.report.effort import EQUAL_BLEU, Search, at_equal_bleu
from lrhiero.report.measures import DISTINCT_QUERIES, LM_QUERIES
from lrhiero.report.result import Result
from lrhiero.report.roles import FAIR_HIERO
from lrhiero.report.study import Study

REFERENCES_ONLY = (
    "These results hold no wider search, so a search error is seen only where a reference is within"
    " reach and scores above the output. Run the experiment again to count all of them, and the"
    " distinct LM queries."
)

_LEAD = (
    "An LM query is one word scored in one context. Distinct queries are those that would reach"
    " KenLM behind a cache of the sentence's own. A search error is a sentence for which another"
    " pop limit, a wider search or forced decoding finds a better model score. All figures here"
    " are of the first tuning run, on dev sentences."
)
_COUNTS = "Dev BLEU", "LM queries", "Distinct", "Search errors"


def search(study: Study) -> Section:
    measured = [result for result in study.results if result.searches]
    blocks: list[Block] = [Note(REFERENCES_ONLY)] if len(measured) < len(study.results) else []
    blocks += [*_charts(study), _at_own_limits(study), _equal_bleu(study), _by_pop_limit(study)]
    return Section("search", "Search", "The effort of search", blocks, _LEAD if measured else "")


def _rows(study: Study, rows: Callable[[Result], list[list[Cell | str]]]) -> list[Rows]:
    return [
        Rows([[r.name, *row] for r in study.of_pair(pair) for row in rows(r)], pair)
        for pair in study.pairs
    ]


def _cells(found: Search) -> list[Cell | str]:
    return [
        count_cell(found.pop_limit),
        Cell(f"{found.bleu:.2f}", found.bleu),
        count_cell(float(found.queries.mean())),
        count_cell(float(found.distinct.mean())),
        count_cell(float(found.errors.sum()), len(found.errors)),
    ]


def _at_own_limits(study: Study) -> Table:
    groups = _rows(study, lambda result: list(map(_cells, result.searches[-1:])))
    columns = ["System", "Pop limit", *_COUNTS]
    title = "Each system at its own pop limit"
    return Table("search", title, "Queries are for a sentence.", columns, groups)


def _by_pop_limit(study: Study) -> Table:
    groups = _rows(study, lambda result: list(map(_cells, result.searches)))
    columns = ["System", "Pop limit", *_COUNTS]
    title = "Each system at each pop limit"
    return Table("search-by-pop-limit", title, "", columns, groups, folded=True)


def _charts(study: Study) -> Iterator[Chart]:
    def panels(x: Callable[[Search], float], y: Callable[[Search], float]) -> list[Panel]:
        def line(result: Result) -> Series:
            return Series(result.name, list(map(x, result.searches)), list(map(y, result.searches)))

        return [
            Panel(pair, [line(result) for result in study.of_pair(pair) if result.searches])
            for pair in study.pairs
        ]

    caption = "A point for each pop limit. Up and to the left is better."
    counts: dict[str, tuple[str, Callable[[Search], float]]] = {
        "queries": (LM_QUERIES.title, lambda found: found.queries.mean()),
        "distinct-queries": (DISTINCT_QUERIES.title, lambda found: found.distinct.mean()),
    }
    for name, (label, count) in counts.items():
        title = f"BLEU against {name.replace('-', ' ').replace('queries', 'LM queries')}"
        drawn = panels(count, lambda found: found.bleu)
        yield Chart(f"bleu-by-{name}", title, caption, "lines", label, "Dev BLEU", drawn, True)
    drawn = panels(lambda found: found.pop_limit, lambda found: 100 * found.errors.mean())
    title, labels = "Search errors against the pop limit", ("Pop limit", "% of sentences")
    yield Chart("search-errors", title, "", "lines", *labels, drawn, log_x=True)


def _equal_bleu(study: Study) -> Table:
    def ratio(queries: float, to_other: float) -> Cell:
        return replace(count_cell(queries), note=LM_QUERIES.change_text(to_other))

    def rows(result: Result, other: Result) -> Iterator[list[Cell | str]]:
        if result is not other and (equal := at_equal_bleu(result.searches, other.searches)):
            yield [
                result.name,
                Cell(f"{equal.bleu:.2f}", equal.bleu),
                count_cell(equal.system.pop_limit),
                ratio(float(equal.system.queries.mean()), equal.queries_ratio),
                ratio(float(equal.system.distinct.mean()), equal.distinct_ratio),
                count_cell(equal.other.pop_limit),
                count_cell(float(equal.other.queries.mean())),
                count_cell(float(equal.other.distinct.mean())),
            ]

    groups = []
    for pair in study.pairs:
        hieros = study.of_pair(pair, list(study.cast(["hiero", FAIR_HIERO], pair).values()))
        for other in hieros or [study.baseline(pair)]:
            rest = [result for result in study.of_pair(pair) if result not in hieros]
            found = [row for result in rest for row in rows(result, other)]
            groups.append(Rows(found, f"{pair}, against {other.name}"))
    columns = [Column("System"), Column("BLEU that both reach")]
    columns += [
        Column(title, heading)
        for heading in ("The system", "The other")
        for title in ("Pop limit", "LM queries", "Distinct")
    ]
    caption = (
        f"Each of the two is at its least pop limit that stays within {EQUAL_BLEU} of the lower of"
        " their BLEU scores. Chance can move that by a step, so read the ratios as rough. Where one"
        " system is much the better, it gets there with its narrowest search."
    )
    return Table("equal-bleu", "LM queries at equal BLEU", caption, columns, groups)
