import gzip
import math

import pytest
from support.exchange import pack
from support.stored_model import MODEL
from support.texts import SHARED_DATA, lines_of, needs_shared_data, write

from lrhiero import InputError, LrhieroError, export_model, pack_model
from lrhiero.exchange.weights.feature_format import read_weights

RULE = "[X] ||| [X,1] de | [X,2] ||| [X,2] <s> [X,1] ||| flag=0 log_p_e_given_f=-0.6931472 ||| 1-1"
WEIGHTS = {"lm": 1, "words": 2, "rules": 3, "glue": 4, "unknown": -5, "flag": 6}


def unzipped(path):
    return gzip.decompress(path.read_bytes()).decode().splitlines()


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return pack(tmp_path_factory.mktemp("model"), RULE, weights=WEIGHTS)[0]


@pytest.mark.parametrize(
    ("format", "table", "line", "weights"),
    [
        (
            "cdec",
            "grammar.gz",
            RULE,
            {"LanguageModel": math.log(10), "WordPenalty": -2 * math.log(10), "PassThrough": -5},
        ),
        (
            "joshua",
            "grammar.gz",
            "[X] ||| [X,1] de | [X,2] ||| [X,2] &#x3C;s> [X,1] ||| 0 0.6931472 ||| 1-1",
            {"tm_pt_0": 6, "tm_glue_0": 4, "OOVPenalty": 0.05, "PhrasePenalty": 3},
        ),
        (
            "moses",
            "rule-table.gz",
            "[X][X] de &#x7C; [X][X] [X] ||| [X][X] &#x3C;s> [X][X] [X] ||| 0.5 1 ||| 0-2 1-1 3-0",
            {"TranslationModel0[1]": 6, "TranslationModel1": 1, "WordPenalty0": -2, "LM0": 1},
        ),
    ],
)
def test_each_tool_gets_its_own_spelling_and_scale(tmp_path, model, format, table, line, weights):
    export_model(model, tmp_path / "out", format=format)
    assert unzipped(tmp_path / "out" / table) == [line]
    written = read_weights(tmp_path / "out/weights")
    assert {name: written[name] for name in weights} == pytest.approx(weights)


def test_a_moses_ini_names_files_that_exist_and_weighs_each_feature(tmp_path):
    pairs = ["a ||| A ||| 0.5 0.25 0.25 0.5 0.25 0.25"]
    model, _ = pack(tmp_path, "a ||| A ||| 0.5 0.5", decoder="phrase", reordering=pairs)
    export_model(model, out := tmp_path / "out", format="moses")
    words = (out / "moses.ini").read_text().split()
    paths = {word.removeprefix("path=") for word in words if word.startswith("path=")}
    assert paths == {str(path) for path in out.iterdir() if path.suffix in (".gz", ".kenlm")}
    assert unzipped(out / "reordering-table.gz")[1:] == pairs
    assert lines_of(out / "moses.ini")[-7:] == [
        "TranslationModel0= 0 0",
        "LM0= 0.5",
        "WordPenalty0= -0.8",
        "PhrasePenalty0= 0",
        "UnknownWordPenalty0= 0.01",
        "Distortion0= 0.3",
        "LexicalReordering0= 0.25 0.25 0.25 0.25 0.25 0.25",
    ]


def test_a_path_that_moses_would_split_is_left_out_of_the_ini(tmp_path, model, caplog):
    export_model(model, tmp_path / "my models", format="moses")
    assert " path=rule-table.gz " in (tmp_path / "my models/moses.ini").read_text()
    assert "run it in that folder" in caplog.text


def test_features_that_the_tool_lacks_are_named(tmp_path, caplog):
    export_model(MODEL, tmp_path / "out", format="cdec")
    assert "next_discontinuous, class_lm, so tune the weights again" in caplog.text


def test_only_an_earlier_export_is_replaced(tmp_path, model):
    export_model(model, tmp_path / "out", format="moses")
    export_model(model, tmp_path / "out", format="cdec")
    assert not (tmp_path / "out/moses.ini").exists()
    write(tmp_path / "own/moses.ini", "mine")
    with pytest.raises(InputError, match=r"holds moses\.ini, which would be lost"):
        export_model(model, tmp_path / "own", format="moses")
    assert lines_of(tmp_path / "own/moses.ini") == ["mine"]


def test_a_feature_too_large_for_moses_is_refused_and_nothing_is_written(tmp_path):
    model, _ = pack(tmp_path, "[X] ||| a ||| A ||| count=100")
    with pytest.raises(LrhieroError, match="count is 100"):
        export_model(model, tmp_path / "out", format="moses")
    assert not list(tmp_path.glob("*out"))


@needs_shared_data
@pytest.mark.parametrize(("name", "decoder"), [("phrase-table", "phrase"), ("rule-table", "cky")])
def test_the_tables_of_moses_come_back_as_it_wrote_them(tmp_path, model, name, decoder):
    table = SHARED_DATA / "moses" / f"{name}.gz"
    pack_model(table, model / "lm.kenlm", tmp_path / "model", decoder=decoder)
    export_model(tmp_path / "model", tmp_path / "out", format="moses")
    for old, new in zip(unzipped(table), unzipped(tmp_path / "out" / table.name), strict=True):
        old, new = old.split(" ||| "), new.split(" ||| ")
        assert (new[:2], set(new[3].split())) == (old[:2], set(old[3].split()))
        pairs = zip(old[2].split(), new[2].split(), strict=True)
        assert all(math.isclose(float(a), float(b), rel_tol=1e-5) for a, b in pairs)
