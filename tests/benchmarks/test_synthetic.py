import random

import pytest
from support.texts import lines_of, write

from benchmarks.synthetic import heaps_exponent, power_law_exponent, write_synthetic
from lrhiero.corpus.preparing.prepared_files import PreparedTraining


def test_exponent_of_a_square():
    assert power_law_exponent((x, 3 * x**2) for x in (10, 20, 70)) == pytest.approx(2)


def test_vocabulary_follows_the_real_curve_and_nothing_repeats(tmp_path):
    rng = random.Random(1)
    real, made = PreparedTraining(tmp_path / "real"), PreparedTraining(tmp_path / "made")
    sentences = [[int(rng.paretovariate(0.6)) for _ in range(10)] for _ in range(300)]
    write(real.source, *(" ".join(f"s{n}" for n in words) for words in sentences))
    write(real.target, *(" ".join(f"t{n}" for n in words[::-1]) for words in sentences))
    write(real.alignment, *[" ".join(f"{i}-{9 - i}" for i in range(10))] * 300)
    words = real.source.read_text().split()

    size = write_synthetic(real, 3000, made.directory)

    assert size.source_words == 10 * len(words)
    expected = len(set(words)) * 10 ** heaps_exponent(words)
    assert size.source_vocabulary == pytest.approx(expected, rel=0.02)
    sources = lines_of(made.source)
    assert sources[:300] == lines_of(real.source)
    assert len(set(sources)) == len(set(sources[:300])) + 2700
    mirrored = [" ".join(line.replace("s", "t").split()[::-1]) for line in sources]
    assert lines_of(made.target) == mirrored
