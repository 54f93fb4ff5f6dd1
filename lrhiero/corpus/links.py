"""Word links, their Pharaoh form, and the symmetrisation of two directions."""

from collections.abc import Iterable

from lrhiero.config.alignment import Heuristic

Links = list[tuple[int, int]]
"""Pairs of a source and a target position, from 0."""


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
    from thot.common import WordAlignmentMatrix

    union = sorted({*forward, *backward})
    shape = [max(positions) + 1 for positions in zip(*union, strict=True)] or [1, 1]
    combined, other = WordAlignmentMatrix(*shape), WordAlignmentMatrix(*shape)
    for matrix, links in ((combined, forward), (other, backward)):
        for link in links:
            matrix.set(*link)
    method = "intersect" if heuristic == "intersection" else heuristic.replace("-", "_")
    getattr(combined, method)(other)
    return [link for link in union if combined[link]]
