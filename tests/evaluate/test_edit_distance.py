from random import Random

import pytest
from sacrebleu.metrics import lib_ter

from lrhiero.evaluate.edit_distance import compiled_edit_distance

LENGTHS = [0, 1, 2, 3, 8, 30, 60, 130]


@pytest.mark.parametrize("words", ["ab", "abcdefghijkl"])
def test_distances_and_paths_equal_those_of_sacrebleu(words):
    random, original = Random(1), lib_ter.BeamEditDistance
    for _ in range(200):
        output, reference = (random.choices(words, k=random.choice(LENGTHS)) for _ in range(2))
        with compiled_edit_distance():
            compiled = lib_ter.BeamEditDistance
        assert compiled is not original is lib_ter.BeamEditDistance
        assert compiled(reference)(output) == original(reference)(output)
