"""Why arity matters: what each gap puts within reach, and what keeps the rest out."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_prepared
from lrhiero.report.answers import gap_steps
from lrhiero.report.blocks import (
    Block,
    Cell,
    Chart,
    Column,
    Note,
    Rows,
    Section,
    SentenceLink,
    Table,
    count_cell,
)
from lrhiero.report.derivations import arity, rule_text
from lrhiero.report.result import Result
from lrhiero.report.study import Study

_OUTCOMES = {
    "Within reach": ("found", "model error", "search error"),
    "Out of reach": ("reordering", "missing rule", "unknown word", "too long"),
}


def reach(study: Study) -> Section:
    blocks: list[Block] = list(_outcomes(study))
    steps: dict[int, list[tuple[Result, Result]]] = defaultdict(list)
    for pair in study.pairs:
        for more, fewer in gap_steps(study, pair):
            steps[more.system.grammar.gaps].append((fewer, more))
    blocks += [_newly_reached(gaps, steps[gaps]) for gaps in sorted(steps)]
    lead = (
        "Forced decoding asks whether a system can derive a dev sentence's reference at all. If it"
        " can and the decoder gives something else, then either the reference scores higher and was"
        " missed (a search error), or it scores lower (a model error). The section on search counts"
        " the search errors of all sentences. Choose the dev set in the"
        " sentence explorer to see each sentence's outcome."
    )
    title = "Why arity matters" if steps else "Which references are within reach"
    return Section("reach", "Reach", title, blocks, lead)


def _outcomes(study: Study) -> Iterator[Block]:
    is_too_long = any("too long" in result.outcomes for result in study.results)
    columns = [
        Column(outcome, heading)
        for heading, outcomes in _OUTCOMES.items()
        for outcome in outcomes
        if outcome != "too long" or is_too_long
    ]
    outcomes = [column.title for column in columns]

    def counts(result: Result) -> list[int]:
        return list(map(result.outcomes.count, outcomes))

    def row(result: Result) -> list[Cell]:
        return [count_cell(count, len(result.outcomes)) for count in counts(result)]

    title = "What becomes of the dev references"
    caption = (
        "Out of reach, the cause is a source word that is in no rule, a rule that the grammar"
        " lacks, or rules that exist but can't be put in the reference's order."
    )
    panels = study.bars(outcomes, counts, study.systems)
    yield Chart("outcomes", title, caption, "bars", "", "Dev sentences", panels)
    yield Table(
        "outcomes", f"{title}, in numbers", "", ["System", *columns], study.rows(row), folded=True
    )


def _newly_reached(more: int, steps: list[tuple[Result, Result]]) -> Table | Note:
    fewer = " or ".join(dict.fromkeys(str(step[0].system.grammar.gaps) for step in steps))
    groups = [Rows(list(_gains(*step)), step[0].pair) for step in steps]
    if not (count := sum(len(group.rows) for group in groups)):
        gaps = f"{more} gaps that is out of reach with {fewer}"
        return Note(f"No dev sentence is reached with {gaps}.")
    return Table(
        f"reached-with-{more}-gaps",
        f"Sentences that are reached with {more} gaps and not with {fewer} ({count})",
        "Each is shown with the rules of its best derivation that have too many gaps for the"
        " smaller grammar. A sentence's number opens that derivation.",
        ["Sentence", "Source and reference", "The rule that did it", "Obstacle without it"],
        groups,
    )


def _gains(fewer: Result, more: Result) -> Iterator[list[Cell | str]]:
    sources = list(read_prepared(PreparedSet(more.build.text("dev")).source))
    for index in np.flatnonzero(more.reached > fewer.reached).tolist():
        derivation = more.coverage[index]["derivation"]
        rules = [s for s in derivation["steps"] if (arity(s) or 0) > fewer.system.grammar.gaps]
        yield [
            Cell(str(index + 1), index + 1, link=SentenceLink(more.pair, "dev", index, more.name)),
            Cell(sources[index], note=" ".join(derivation["words"]), style="statement"),
            # Pruning and limits on extraction can make a larger grammar differ in its small rules.
            Cell("\n".join(map(rule_text, rules)) or "one with few gaps", style="code"),
            fewer.outcomes[index],
        ]
