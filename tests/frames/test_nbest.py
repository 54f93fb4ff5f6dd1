import gzip
from itertools import count

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from support.frames import LOOKALIKES, kinds
from support.stored_model import MODEL, SENTENCES
from support.texts import write

from lrhiero import InputError, LrhieroError, Translator, read_nbest
from lrhiero.exchange.weights.nbest_format import NBestEntry, format_entry

FIXED = {"sentence": "int64", "rank": "int64", "text": "text", "score": "float64"}


def test_a_translators_lists_and_their_file_give_one_frame(tmp_path):
    translator = Translator.load(MODEL)
    lists = translator.nbest(SENTENCES, 3)
    frame = read_nbest(lists)
    assert kinds(frame) == FIXED | dict.fromkeys(translator.weights, "float64")
    assert frame[["sentence", "rank", "text"]].values.tolist() == [
        [sentence, rank, entry.text]
        for sentence, entries in enumerate(lists)
        for rank, entry in enumerate(entries, 1)
    ]
    weights = pd.Series(translator.weights)
    assert (frame[weights.index] @ weights).tolist() == pytest.approx(list(frame.score), abs=1e-3)

    entries = (NBestEntry(n, t.text, t.features, t.score) for n, ts in enumerate(lists) for t in ts)
    (tmp_path / "nbest").write_bytes(gzip.compress("".join(map(format_entry, entries)).encode()))
    assert_frame_equal(read_nbest(tmp_path / "nbest"), frame)


@pytest.mark.parametrize(
    ("line", "features"),
    [
        ("0 ||| a b  ||| LM0= -2 TM0= 1 3 ||| -4 ||| 0-0", {"LM0": -2, "TM0[0]": 1, "TM0[1]": 3}),
        ("0 ||| a b ||| LanguageModel=-2 Glue=1 ||| -4", {"LanguageModel": -2, "Glue": 1}),
        ("0 ||| a b ||| lm_0=-2.000 tm_pt_0=1.000 ||| -4.000", {"lm_0": -2, "tm_pt_0": 1}),
    ],
    ids=["moses", "cdec", "joshua"],
)
def test_the_lists_of_other_decoders(tmp_path, line, features):
    (row,) = read_nbest(write(tmp_path / "nbest", line)).to_dict("records")
    assert row == {"sentence": 0, "rank": 1, "text": "a b", "score": -4} | features


@pytest.mark.parametrize("text", [*LOOKALIKES, "", "a ||| b"])
def test_a_translation_comes_back_as_typed(tmp_path, text):
    frame = read_nbest(write(tmp_path / "nbest", f"0 ||| {text} ||| lm= 1 ||| 1"))
    assert frame.text.tolist() == [text]


def test_a_feature_gives_way_to_a_column_of_its_name(tmp_path):
    line = "7 ||| a ||| score=1 feature_score=2 rank=3 ||| 4"
    (row,) = read_nbest(write(tmp_path / "nbest", line)).to_dict("records")
    features = {"feature_feature_score": 1, "feature_score": 2, "feature_rank": 3}
    assert row == {"sentence": 7, "rank": 1, "text": "a", "score": 4} | features


@pytest.mark.parametrize(("size", "lengths"), [(1, [1] * 5), (2, [2, 2, 1]), (5, [5]), (9, [5])])
def test_chunks_add_up_to_the_whole_though_a_feature_comes_late(tmp_path, size, lengths):
    lines = [f"{n // 3} ||| t{n} ||| lm={n} ||| {n}" for n in range(4)]
    path = write(tmp_path / "nbest", *lines, "1 ||| last ||| rare=2")
    whole, chunks = read_nbest(path), list(read_nbest(path, chunksize=size))
    assert list(map(len, chunks)) == lengths
    assert_frame_equal(pd.concat(chunks), whole)
    assert whole[["rank", "lm", "rare"]].T.values.tolist() == [
        [1, 2, 3, 1, 2],
        [0, 1, 2, 3, 0],
        [0, 0, 0, 0, 2],
    ]
    assert whole.score.isna().tolist() == [False] * 4 + [True]


def test_chunks_of_an_endless_stream():
    stream = Translator.load(MODEL).stream(SENTENCES[0] for _ in count())
    assert next(read_nbest(stream, chunksize=3)).sentence.tolist() == [0, 1, 2]


def test_an_empty_list_has_its_columns(tmp_path):
    assert kinds(read_nbest(write(tmp_path / "nbest"))) == kinds(read_nbest([])) == FIXED


def test_an_encoding_can_be_named(tmp_path):
    path = write(tmp_path / "nbest", "0 ||| Käse ||| lm= 1 ||| 1", encoding="latin-1")
    assert read_nbest(path, encoding="latin-1").text.tolist() == ["Käse"]


def test_wrong_input_is_refused(tmp_path):
    good = "0 ||| a ||| lm= 1 ||| 1"
    for line, message in (("plain text", "expected `sentence"), ("9" * 20 + good, "too large")):
        with pytest.raises(InputError, match=f"nbest, line 2: .*{message}"):
            read_nbest(write(tmp_path / "nbest", good, line))
    with pytest.raises(InputError, match="is a folder"):
        read_nbest(tmp_path)
    with pytest.raises(InputError, match="no such file"):
        read_nbest(tmp_path / "none", chunksize=1)
    with pytest.raises(LrhieroError, match="chunksize must be"):
        read_nbest([], chunksize=0)
    for lists in (["a translation"], Translator.load(MODEL).nbest(SENTENCES, 2)[0]):
        with pytest.raises(TypeError, match="a list of translations for each sentence"):
            read_nbest(lists)
