"""Word links, their Pharaoh form, and the symmetrisation of two directions."""

from collections.abc import Iterable

from lrhiero.config.alignment import Heuristic

Links = list[tuple[int, int]]
"""Pairs of a source and a target position, from 0."""

_NEIGHBOURS = [(di, dj) for di in (-1, 0, 1) for dj in (-1, 0, 1) if di or dj]


def format_links(links: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{source}-{target}" for source, target in sorted(set(links)))


def parse_links(line: str) -> Links:
    """The inverse of `format_links`. Users' files go through `formats.alignments`."""
    ends = (link.split("-") for link in line.split())
    return [(int(source), int(target)) for source, target in ends]


def symmetrize(
    forward: Links, backward: Links, heuristic: Heuristic = "grow-diag-final-and"
) -> Links:
    """Combine two directions by a heuristic of Koehn, Och and Marcu (2003)."""
    links, union = {*forward} & {*backward}, {*forward, *backward}
    if heuristic in ("intersection", "union"):
        return sorted(union if heuristic == "union" else links)
    sources, targets = {i for i, _ in links}, {j for _, j in links}

    def add(i: int, j: int) -> None:
        links.add((i, j))
        sources.add(i)
        targets.add(j)

    size = 0
    while size < len(links):
        size = len(links)
        for i, j in sorted(union - links):
            if (i not in sources or j not in targets) and any(
                (i + di, j + dj) in links for di, dj in _NEIGHBOURS
            ):
                add(i, j)
    if heuristic != "grow-diag":
        free_ends = 2 if heuristic == "grow-diag-final-and" else 1
        for direction in (forward, backward):
            for i, j in sorted({*direction} - links):
                if (i not in sources) + (j not in targets) >= free_ends:
                    add(i, j)
    return sorted(links)
