"""A paper's tables and figures, with ours beside the published numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lrhiero.config.languages import base_language
from lrhiero.config.system import System
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.report.blocks import (
    MISSING,
    Block,
    Cell,
    Column,
    Note,
    Rows,
    Section,
    Table,
    count_cell,
    listed,
)
from lrhiero.report.measures import MEASURES
from lrhiero.report.published import Paper, PublishedFigure, PublishedRow, PublishedTable
from lrhiero.report.result import read_json
from lrhiero.report.roles import FAIR_HIERO, name_for
from lrhiero.report.sections.figures import FIGURES
from lrhiero.report.study import Study

OURS, PUBLISHED = "Ours", "Published, on other data"

_SETS = ("train", "dev", "test")


def paper_section(study: Study, paper: Paper) -> Section:
    blocks: list[Block] = []
    unfilled: list[str] = []
    lacking: list[str] = []
    parts: list[PublishedTable | PublishedFigure] = [*paper.tables, *paper.figures]
    for part in parts:
        cast = study.cast(part.roles)
        lacking += [name_for(role, cast) for role in part.roles if role not in cast]
        name, title = f"{paper.name}-{part.name}", f"{part.label}: {part.title}"
        if isinstance(part, PublishedTable):
            filled = list(_table(study, part, cast, name, title))
        else:
            filled = list(FIGURES[part.kind](study, part, cast, name, title))
        blocks += filled
        unfilled += [] if filled else [part.label]
    if blocks and paper.corpora:
        blocks.insert(0, _corpora(study, paper))
    blocks += _what_is_missing(study, paper, unfilled if blocks else None, lacking)
    return Section(
        paper.name, paper.label, paper.title, blocks, f"{paper.citation}. {paper.summary}"
    )


def _pairs_for(study: Study, table: PublishedTable) -> list[str]:
    return [
        name
        for name, pair in study.experiment.pairs.items()
        if table.source_language in (None, base_language(pair.languages[0]))
    ]


def _table(
    study: Study, table: PublishedTable, cast: dict[str, System], name: str, title: str
) -> Iterator[Block]:
    """Nothing unless it compares two of our systems."""
    pairs, measure = _pairs_for(study, table), MEASURES[table.measure]

    casts = {pair: study.cast(table.roles, pair) for pair in pairs}
    rows = list(table.rows)
    if "hiero" in table.roles and (fair := study.fair_cast(cast)):
        cast = cast | fair
        casts = {pair: casts[pair] | study.cast([FAIR_HIERO], pair) for pair in pairs}
        blank = (None,) * len(table.columns)
        beside = PublishedRow(label="Hiero with loose phrases", system=FAIR_HIERO, values=blank)
        rows.insert([row.system for row in rows].index("hiero") + 1, beside)

    def cell(pair: str, role: str) -> Cell:
        if role not in casts[pair]:
            return MISSING
        (result,) = study.of_pair(pair, [casts[pair][role]])
        is_named = role in cast and cast[role].name == result.name
        return measure.cell(result) if is_named else replace(measure.cell(result), note=result.name)

    def row(published: PublishedRow) -> list[Cell | str]:
        system = cast.get(published.system or "")
        ours = [cell(pair, published.system or "") for pair in pairs]
        theirs = [
            MISSING if value is None else Cell(f"{value:,.{table.digits}f}", value)
            for value in published.values
        ]
        return [published.label, system.name if system else MISSING, *ours, *theirs]

    if len(cast) > 1 and pairs:
        heading = ", in ".join(filter(None, [PUBLISHED, table.unit]))
        columns = [Column("Model"), Column("System"), *(Column(pair, OURS) for pair in pairs)]
        columns += [Column(column, heading, "published") for column in table.columns]
        yield Table(name, title, table.caption, columns, [Rows(list(map(row, rows)))])


def _corpora(study: Study, paper: Paper) -> Table:
    def ours(pair: str) -> list[Cell | str]:
        folders = (PreparedSet(study.baseline(pair).build.text(name)) for name in _SETS)
        train, *others = (read_json(folder.statistics) for folder in folders)
        return [
            pair,
            count_cell(train["pairs"]),
            *(count_cell(each["sentences"]) for each in others),
        ]

    theirs: list[list[Cell | str]] = [
        [corpus.name, *(count_cell(getattr(corpus, name)) for name in _SETS)]
        for corpus in paper.corpora
    ]
    return Table(
        f"{paper.name}-corpora",
        "Table 1: Sentence pairs",
        "",
        ["Pair", "Train", "Dev", "Test"],
        [Rows(list(map(ours, study.pairs)), OURS), Rows(theirs, PUBLISHED)],
        grouped_by="Data",
    )


def _what_is_missing(
    study: Study, paper: Paper, unfilled: Sequence[str] | None, lacking: Sequence[str]
) -> Iterator[Note]:
    """`unfilled` is None if nothing was filled."""
    needs = []
    if lacking:
        names = [f"`{name.replace('+gaps=', '` with `grammar.gaps: ')}`" for name in lacking]
        needs.append(listed(list(dict.fromkeys(names))))
    languages = {table.source_language for table in paper.tables if not _pairs_for(study, table)}
    needs += [
        f"a pair that translates from `{language}`" for language in sorted(map(str, languages))
    ]
    if unfilled is None:
        yield Note(f"To fill this paper's tables and figures, add {'; and '.join(needs)}.")
    elif needs:
        absent = f"Not shown: {listed(list(dict.fromkeys(unfilled)))}. " if unfilled else ""
        yield Note(f"{absent}To fill the rest, add {'; and '.join(needs)}.")
