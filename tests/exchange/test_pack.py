import gzip
import math
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given
from support.exchange import ARPA, pack, stored_rules
from support.mutations import damage, edits, fuzzing
from support.texts import lines_of, write

from lrhiero import InputError, LrhieroError, Translator, pack_model
from lrhiero.cli.app import main
from lrhiero.config.catalog import named_system
from lrhiero.config.system import SystemSettings
from lrhiero.exchange.grammars import lines
from lrhiero.model.store import Model

GRAMMAR = [
    "[X] ||| a ||| A ||| p=-1",
    "[X] ||| a ||| B ||| p=-2 rare=1",
    "[X] ||| b ||| É ||| p=-1",
    "[X] ||| a [X,1] ||| A [X,1] ||| p=-9",
    "[X] ||| c [X,1] ||| [X,1] B ||| p=-1",
]
PAIRS = ["a ||| A ||| 0.5 0.25 0.25 0.5 0.25 0.25", "b ||| É ||| 1 0 0 1 0 0"]
INI = ["[feature]", "KENLM name=big", "Distortion", "[weight]", "big= 0.5", "Distortion0= 0.25"]
LN10 = math.log(10)


def best(model, sentence):
    return Translator.load(model).explain(sentence)


@pytest.mark.parametrize(
    ("decoder", "unusable", "text", "warning"),
    [
        ("cky", 0, "É B", ""),
        ("lr", 1, "c É", "1 of 5 rules are not in GNF"),
        ("phrase", 2, "c É", "2 of 5 rules have gaps"),
    ],
)
def test_rules_that_a_decoder_cannot_use_are_counted(
    tmp_path, caplog, decoder, unusable, text, warning
):
    model, report = pack(tmp_path, *GRAMMAR, decoder=decoder)
    assert (report.rules, report.unusable_rules) == (5, unusable)
    assert warning in caplog.text
    assert best(model, "c b").text == text


def test_left_to_right_search_is_that_of_lr_cp(tmp_path):
    model, _ = pack(tmp_path, *GRAMMAR, decoder="lr")
    assert Model.load(model).search == SystemSettings(**named_system("lr-cp")).search


@pytest.mark.parametrize(("weights", "text"), [(["rare 5"], "B"), (["p 9", "rare 5"], "A")])
def test_the_weights_of_a_grammars_features_decide(tmp_path, weights, text):
    assert best(pack(tmp_path, *GRAMMAR, weights=weights)[0], "a").text == text


def test_a_feature_that_first_occurs_in_a_later_batch_is_0_before(tmp_path, monkeypatch):
    monkeypatch.setattr(lines, "BATCH_RULES", 1)
    model, _ = pack(tmp_path, *GRAMMAR)
    assert [rule.features["rare"] for rule in stored_rules(model)] == [0, 1, 0, 0, 0]


def test_a_grammar_needs_no_features(tmp_path):
    assert best(pack(tmp_path, "[X] ||| a ||| A")[0], "a").text == "A"


def test_defaults_follow_the_kind_of_each_features_values(tmp_path):
    _, report = pack(
        tmp_path,
        "[X] ||| a ||| A ||| logs=-1 odds=0.5 high=3.5 EgivenF=0.5 flag=1 same=-1 CountEF=1.5 x=-1",
        "[X] ||| a ||| B ||| logs=-2 odds=0.1 high=0.5 EgivenF=0.1 same=-1 CountEF=0.5 x=0.5",
    )
    assert list(report.weights.values())[:8] == [0.2, 0.2, -0.2, -0.2, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("decoder", "weights", "expected"),
    [
        ("lr", ["lm 2", "words\t-1", "# tuned", "tm_1 = 3 # last"], {"lm": 2, "tm_1": 3}),
        ("lr", ["LanguageModel 1", "lm 2"], {"lm": 2, "distortion": -0.05}),
        (
            "cky",
            ["LanguageModel 1", "WordPenalty 1", "Glue 2", "PassThrough -3", "PhraseModel_1 4"],
            {"lm": 1 / LN10, "words": -1 / LN10, "glue": 2, "unknown": -3, "tm_1": 4}
            | {"distortion": 0},
        ),
        (
            "cky",
            ["feature-function = WordPenalty", "top-n = 1", "tm_pt_0 2", "OOVPenalty 1"],
            {"tm_0": -2, "unknown": -100},
        ),
        ("phrase", [*INI, "[threads]", "2"], {"lm": 0.5, "distortion": -0.25}),
        ("phrase", ["TM0= 1 2", "WordPenalty0= -1"], {"tm_0": 1, "tm_1": 2, "words": 1}),
        ("cky", ["TranslationModel1= 1", "PhrasePenalty0= 0.5"], {"glue": 1.5, "rules": 0.5}),
        ("cky", ["glue 2"], {"glue": 2, "rule_glue": 2}),
        ("cky", ["rule_glue 3", "glue 2"], {"glue": 2, "rule_glue": 3}),
        ("cky", [], {"lm": 0.5}),
    ],
)
def test_weights_are_taken_under_each_tools_names(tmp_path, caplog, decoder, weights, expected):
    _, report = pack(tmp_path, "[X] ||| a ||| A ||| 1 2 glue=1", decoder=decoder, weights=weights)
    assert {name: report.weights[name] for name in expected} == pytest.approx(expected)
    assert "ignored" not in caplog.text


def test_a_weight_for_no_feature_is_named_with_the_nearest(tmp_path, caplog):
    pack(tmp_path, *GRAMMAR, weights=["wrods 1"])
    assert "no feature 'wrods'; the nearest is 'words'" in caplog.text


def test_a_reordering_table_scores_its_pairs_and_no_others(tmp_path):
    model, _ = pack(tmp_path, *GRAMMAR, decoder="phrase", reordering=PAIRS)
    assert best(model, "a").features["previous_monotone"] == pytest.approx(math.log(0.5))
    assert best(model, "z").features["previous_monotone"] == 0


def test_labels_are_read_as_x_unless_the_source_gets_some(tmp_path, caplog):
    model, _ = pack(tmp_path, "[N] ||| a ||| A ||| p=-1", "[NP] ||| b [N,1] ||| [N,1] B ||| p=-1")
    assert best(model, "b a").text == "A B"
    assert "2 labels are all read as X" in caplog.text


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: gzip.compress(unicodedata.normalize("NFD", text).encode()),
        lambda text: ("made by hand\n\n" + text.replace("\t", "  ").replace("=", "= ")).encode(),
    ],
)
def test_the_form_of_an_arpa_file_changes_no_score(tmp_path, save):
    (tmp_path / "saved").write_bytes(save("\n".join(ARPA)))
    model, _ = pack(tmp_path, *GRAMMAR, lm=tmp_path / "saved")
    assert best(model, "b").features["lm"] == pytest.approx((-0.25 - 1.25 - 1) * LN10)


def test_a_model_of_unigrams_alone_is_taken(tmp_path):
    unigrams = ["\\data\\", "ngram 1=3", "\\1-grams:", "-9 <s>", "-1 </s>", "-2 É", "\\end\\"]
    model, _ = pack(tmp_path, *GRAMMAR, lm=unigrams)
    assert best(model, "b").features["lm"] == pytest.approx(-3 * LN10)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lm": ["some text"]}, "lm: not a language model"),
        ({"lm": ARPA[:9]}, "lm, line 9: the language model is cut short"),
        ({"weights": ["lm 1e9"]}, "the weight of 'lm' is"),
        ({"weights": ["lm 1", "p x"]}, "weights, line 2: 'x' is neither"),
        ({"reordering": PAIRS}, "cky decoder takes no reordering table"),
        ({"reordering": [], "decoder": "lr"}, "the reordering table is empty"),
        ({"reordering": ["a ||| A ||| 1 1 1"], "decoder": "lr"}, "line 1: .*msd-bidirectional-fe"),
        ({"reordering": ["a ||| A ||| 2 1 1 1 1 1"], "decoder": "lr"}, "line 1: .*above 1"),
        ({"search": {"pop_limt": 1}}, "the nearest is 'pop_limit'"),
        ({"search": {"pop_limit": 0}}, "pop_limit is 0: it should be greater"),
        ({"labels": "fr"}, "labels are built in for de and en"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(tmp_path, options, message):
    with pytest.raises(LrhieroError, match=message):
        pack(tmp_path, *GRAMMAR, **options)
    assert not list(tmp_path.glob("*model"))


def test_only_an_earlier_model_is_replaced(tmp_path):
    model, _ = pack(tmp_path, *GRAMMAR)
    assert pack(tmp_path, GRAMMAR[0])[1].rules == 1
    write(model / "notes", "mine")
    with pytest.raises(InputError, match="holds notes, which would be lost"):
        pack(tmp_path, *GRAMMAR)
    with pytest.raises(InputError, match="would replace the input"):
        pack_model(tmp_path / "grammar", tmp_path / "lm", tmp_path, decoder="lr")
    assert lines_of(model / "notes") == ["mine"]


def test_the_command_takes_several_grammars_and_search_settings(tmp_path):
    files = {"grammar": GRAMMAR, "lm": ARPA, "weights": ["p 1"]}
    options = [f"--{name}={write(tmp_path / name, *text)}" for name, text in files.items()]
    options += ["--grammar", str(write(tmp_path / "glue", "[S] ||| [X,1] ||| [1]"))]
    options += ["--decoder", "cky", "--search", "max_span=20", "--output", str(tmp_path / "m ž")]
    assert main(["pack", *options]) == 0
    model = Model.load(tmp_path / "m ž")
    assert (model.rule_count, model.search.max_span, model.weights["p"]) == (5, 20, 1)


@pytest.mark.parametrize("name", ["grammar", "lm", "weights", "reordering"])
@fuzzing
@given(changes=edits)
def test_damaged_files_give_a_model_or_a_clear_error(tmp_path_factory, name, changes):
    folder = tmp_path_factory.getbasetemp() / "damaged-files"
    files = {"grammar": GRAMMAR, "lm": ARPA, "weights": INI, "reordering": PAIRS}
    files = {key: write(folder / key, *text) for key, text in files.items()}
    files[name].write_bytes(damage(files[name].read_bytes(), changes))
    with suppress(LrhieroError):
        pack_model(output=folder / "model", decoder="lr", **files)
        assert math.isfinite(best(folder / "model", "c a b").score)
