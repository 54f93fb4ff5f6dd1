from contextlib import suppress

import pytest
from hypothesis import given
from support.exchange import pack
from support.mutations import damage, edits, fuzzing
from support.texts import write

from lrhiero import InputError
from lrhiero.config.tuning import TuningSettings
from lrhiero.exchange.weights.feature_format import read_weights
from lrhiero.tune.fixed_lists import tune_on_lists

INI = [
    *("# MERT optimized configuration", "[ttable-file]", "0 0 0 2 /models/table.gz", ""),
    *("[weight-d]", "0.3", "0.01", "0.02", "0.03", "0.04", "0.05", "0.06", "", "[weight-l]", "0.7"),
    *("[weight-t]", "0.1  # inverse", "-0.2", "[weight-w]", "-1.5", "[distortion-limit]", "6"),
]
PAIRS = ["a ||| A ||| 0.5 0.25 0.25 0.5 0.25 0.25"]
EXPECTED = {"tm_0": 0.1, "tm_1": -0.2, "lm": 0.7, "words": 1.5, "distortion": -0.3}
EXPECTED |= {"previous_monotone": 0.01, "next_discontinuous": 0.06}


@pytest.mark.parametrize(
    ("weights", "unknown"),
    [
        (INI, -100),
        ([*(x.replace("0 0 0 2", "0 0 2") for x in INI), "[weight-u]", "0.5"], -50),
        (["d 0.3 0.01 0.02 0.03 0.04 0.05 0.06", "lm 0.7", "tm 0.1 -0.2", "w -1.5"], -1),
    ],
)
def test_old_weights_reach_their_features(tmp_path, caplog, weights, unknown):
    options = {"decoder": "phrase", "weights": weights, "reordering": PAIRS}
    found = pack(tmp_path, "a ||| A ||| 0.5 0.5", **options)[1].weights
    assert {name: found[name] for name in EXPECTED} == pytest.approx(EXPECTED)
    assert found["unknown"] == unknown and "ignored" not in caplog.text


@pytest.mark.parametrize("glue_first", [False, True])
def test_the_glue_grammar_has_its_own_weight(tmp_path, glue_first):
    step = -1 if glue_first else 1
    tables = ["6 0 0 2 /glue-test/rules.gz", "6 0 0 1 /glue-test/glue-grammar"][::step]
    ini = ["[ttable-file]", *tables, "[weight-t]", *["0.1 0.2", "0.9"][::step]]
    found = pack(tmp_path, "a [X] ||| A [X] ||| 0.5 0.5", weights=ini)[1].weights
    assert [found[name] for name in ("tm_0", "tm_1", "glue")] == pytest.approx([0.1, 0.2, 0.9])


def test_weights_of_features_that_we_lack_are_named(tmp_path, caplog):
    ini = ["[weight-l]", "0.5", "0.2", "[weight-generation]", "0.3"]
    pack(tmp_path, "a ||| A ||| 0.5", decoder="phrase", weights=ini)
    assert "no feature 'LM1'" in caplog.text and "no feature 'weight-generation'" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.7", "0,7", "line 15: '0,7' is neither a number"),
        ("0 0 0 2", "0 0 0 5", r"line 3: the tables have 5 scores, but \[weight-t\] has 2"),
        ("0 0 0 2", "2", "line 3: expected a table's type"),
    ],
)
def test_a_bad_line_is_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_weights(write(tmp_path / "moses.ini", *(line.replace(old, new) for line in INI)))


@pytest.mark.parametrize(
    "names", [("lm:", "tm:"), ("LM0=", "TM0="), ("LM0=", "TranslationModel0=")]
)
def test_an_old_ini_starts_the_tuning_of_any_list_of_moses(tmp_path, names):
    entries = ["0 ||| x y z w ||| {} 0 {} 0 5", "0 ||| a b c d ||| {} -1 {} 0 0"]
    lists = [write(tmp_path / "nbest", *(entry.format(*names) for entry in entries))]
    references, ini = [write(tmp_path / "ref", "a b c d")], write(tmp_path / "ini", *INI)
    found = tune_on_lists(lists, references, TuningSettings(restarts=0), ini)
    assert found.bleu_before == pytest.approx(100)


@fuzzing
@given(changes=edits)
def test_a_damaged_ini_gives_weights_or_a_refusal(tmp_path_factory, changes):
    path = tmp_path_factory.getbasetemp() / "damaged.ini"
    path.write_bytes(damage("\n".join(INI).encode(), changes))
    with suppress(InputError):
        assert read_weights(path)
