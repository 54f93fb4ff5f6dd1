import random

import pytest
from oracles.symmetrization import grow_diag_final_and

from lrhiero.corpus.reading.links import symmetrize


def random_directions():
    generator = random.Random(1)
    for _ in range(500):
        sources, targets = range(generator.randint(1, 7)), range(generator.randint(1, 7))
        forward = [(generator.choice(sources), j) for j in targets if generator.random() < 0.8]
        backward = [(i, generator.choice(targets)) for i in sources if generator.random() < 0.8]
        yield forward, backward


def test_symmetrisation_equals_the_oracle():
    for forward, backward in random_directions():
        assert symmetrize(forward, backward) == grow_diag_final_and(forward, backward)
        assert symmetrize(forward, backward, "union") == sorted({*forward, *backward})
        assert symmetrize(forward, backward, "intersection") == sorted({*forward} & {*backward})


@pytest.mark.parametrize("heuristic", ["grow-diag", "grow-diag-final", "grow-diag-final-and"])
def test_symmetrisation_equals_thots(heuristic):
    matrix = pytest.importorskip("thot.common").WordAlignmentMatrix
    for directions in random_directions():
        combined, other = matrices = matrix(7, 7), matrix(7, 7)
        for filled, links in zip(matrices, directions, strict=True):
            for link in links:
                filled.set(*link)
        getattr(combined, heuristic.replace("-", "_"))(other)
        expected = [(i, j) for i in range(7) for j in range(7) if combined[i, j]]
        assert symmetrize(*directions, heuristic) == expected
