"""grow-diag-final-and: the intersection, grown by neighbours and then by links of free words."""

from itertools import product


def grow_diag_final_and(forward, backward):
    union, links = {*forward, *backward}, set(forward) & set(backward)

    def unaligned_ends(link):
        return sum(all(link[side] != other[side] for other in links) for side in (0, 1))

    def has_neighbour(i, j):
        return any((i + di, j + dj) in links for di, dj in product((-1, 0, 1), repeat=2))

    grew = True
    while grew:
        grew = False
        for link in sorted(union - links):
            if has_neighbour(*link) and unaligned_ends(link) > 0:
                links.add(link)
                grew = True
    for link in sorted(forward) + sorted(backward):
        if unaligned_ends(link) == 2:
            links.add(link)
    return sorted(links)
