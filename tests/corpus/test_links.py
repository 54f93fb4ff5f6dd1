import random

from oracles.symmetrization import grow_diag_final_and

from lrhiero.corpus.links import symmetrize


def test_symmetrisation_equals_the_oracle():
    generator = random.Random(1)
    for _ in range(500):
        sources, targets = range(generator.randint(1, 7)), range(generator.randint(1, 7))
        forward = [(generator.choice(sources), j) for j in targets if generator.random() < 0.8]
        backward = [(i, generator.choice(targets)) for i in sources if generator.random() < 0.8]
        assert symmetrize(forward, backward) == grow_diag_final_and(forward, backward)
        assert symmetrize(forward, backward, "union") == sorted({*forward, *backward})
        assert symmetrize(forward, backward, "intersection") == sorted({*forward} & {*backward})
