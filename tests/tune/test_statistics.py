import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sacrebleu.metrics import BLEU

from lrhiero.native._tuning import bleu, bleu_of_rows, bleu_statistics

texts = st.lists(st.sampled_from(["a", "b", "ž", "|||"]), max_size=10).map(" ".join)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(texts, min_size=1, max_size=4), st.lists(texts, min_size=1, max_size=3))
def test_statistics_and_scores_are_those_of_sacrebleu(translations, references):
    statistics = bleu_statistics(translations, references)
    scorer = BLEU(tokenize="none")
    for text, row, score in zip(translations, statistics, bleu_of_rows(statistics), strict=True):
        expected = scorer.corpus_score([text], [[reference] for reference in references])
        assert row.tolist() == [
            expected.sys_len,
            expected.ref_len,
            *expected.counts,
            *expected.totals,
        ]
        assert score == pytest.approx(expected.score)
    expected = scorer.corpus_score(translations, [[r] * len(translations) for r in references])
    assert bleu(statistics.sum(axis=0, dtype=np.float64)) == pytest.approx(expected.score)
