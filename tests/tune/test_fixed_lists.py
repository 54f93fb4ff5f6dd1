from itertools import groupby, islice

import pytest
from sacrebleu.metrics import BLEU
from support.reranking import START, Reranker
from support.texts import SHARED_DATA, needs_shared_data

from lrhiero.cli.tune import tune
from lrhiero.config.tuning import TuningSettings
from lrhiero.corpus.reading.text import read_lines, write_lines
from lrhiero.errors import InputError
from lrhiero.exchange.weights.feature_format import read_weights
from lrhiero.exchange.weights.nbest_format import NBestEntry, format_entry, read_nbest
from lrhiero.tune.fixed_lists import tune_on_lists

TASK = Reranker(nbest=40)
REFERENCES = [references[0] for references in TASK.references]


@pytest.fixture
def lists(tmp_path):
    lines = (
        format_entry(NBestEntry(n, text, dict(zip(START, values, strict=True)), score))
        for n, nbest in enumerate(TASK(START))
        for text, values, score in zip(nbest.texts, nbest.features, nbest.scores, strict=True)
    )
    (tmp_path / "nbest").write_text("".join(lines))
    return tmp_path / "nbest"


def written(path, lines):
    write_lines(path, lines)
    return path


def test_the_command_writes_better_weights(tmp_path, lists):
    tune(lists, reference=[written(tmp_path / "ref", REFERENCES)], output=tmp_path / "weights")
    assert TASK.bleu(read_weights(tmp_path / "weights")) > TASK.bleu(START) + 20


def test_the_search_starts_from_the_given_weights_or_those_behind_the_scores(tmp_path, lists):
    arguments = [lists], [written(tmp_path / "ref", REFERENCES)], TuningSettings()
    assert tune_on_lists(*arguments).bleu_before == pytest.approx(TASK.bleu(START))
    given = tune_on_lists(*arguments, written(tmp_path / "weights", ["lm 1"]))
    assert given.bleu_before == pytest.approx(TASK.bleu(dict.fromkeys(START, 0) | {"lm": 1}))


def test_files_are_merged(tmp_path, lists):
    lines = list(read_lines(lists))
    halves = [written(tmp_path / "a", lines[:500]), written(tmp_path / "b", lines[400:])]
    rest = [written(tmp_path / "ref", REFERENCES)], TuningSettings()
    weights = written(tmp_path / "weights", ["lm 1"])
    assert tune_on_lists(halves, *rest, weights) == tune_on_lists([lists], *rest, weights)


@pytest.mark.parametrize(
    ("references", "weights", "message"),
    [
        ([REFERENCES[:-1]], "lm 1", "nbest, line 1161: sentence 29 has no reference"),
        ([[*REFERENCES, "a"]], "lm 1", "31 lines, but the lists cover 30"),
        ([REFERENCES, REFERENCES[1:]], "lm 1", "ref0 has 30, .*ref1 has 29"),
        ([[""] * 30], "lm 1", "holds no references"),
        ([REFERENCES], "LM0 1", "no weight is for a feature of the lists"),
        ([REFERENCES], "lm 1\nnois 1", "did you mean noise"),
    ],
)
def test_files_that_do_not_fit_together_are_refused(tmp_path, lists, references, weights, message):
    paths = [written(tmp_path / f"ref{n}", lines) for n, lines in enumerate(references)]
    with pytest.raises(InputError, match=message):
        tune_on_lists([lists], paths, TuningSettings(), written(tmp_path / "weights", [weights]))


@needs_shared_data
def test_weights_tuned_on_lists_of_moses_give_the_promised_bleu(tmp_path):
    lists = SHARED_DATA / "moses/dev20.nbest.gz"
    references = list(islice(read_lines(SHARED_DATA / "multi30k/de-en/dev.en.gz"), 20))
    proposal = tune_on_lists([lists], [written(tmp_path / "ref", references)], TuningSettings())

    def bleu_by(score):
        groups = groupby((entry for _, entry in read_nbest(lists)), lambda entry: entry.sentence)
        output = [max(entries, key=score).text for _, entries in groups]
        return BLEU(tokenize="none").corpus_score(output, [references]).score

    def tuned_score(entry):
        return sum(proposal.weights[name] * value for name, value in entry.features.items())

    assert len(proposal.weights) == 14
    assert proposal.bleu_before == pytest.approx(bleu_by(lambda entry: entry.score))
    assert proposal.bleu == pytest.approx(bleu_by(tuned_score))
    assert proposal.bleu > proposal.bleu_before + 5


def tuned_bleu(folder, text, reference):
    lists = [written(folder / "nbest", [f"0 ||| {text} ||| lm= -1 ||| -1"])]
    return tune_on_lists(lists, [written(folder / "ref", [reference])], TuningSettings()).bleu


@pytest.mark.parametrize("step", [1, -1])
def test_an_entity_matches_its_character(tmp_path, step):
    texts = ["it &apos;s salt &amp; more", "it 's salt & more"][::step]
    assert tuned_bleu(tmp_path, *texts) == pytest.approx(100)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("a b c d e f g h i j@@ k", "nbest: it has subword pieces, as in 'j@@'"),
        ("a_OOV b_OOV c", "nbest: most words are in no reference, such as 'a_OOV', 'b_OOV'"),
    ],
)
def test_words_that_cannot_match_the_references_are_named(tmp_path, caplog, text, warning):
    tuned_bleu(tmp_path, text, "a b c d e f g h i jk")
    assert warning in caplog.text
