import bz2
import gzip
import lzma
import math

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support.models import PRIOR, LanguageModels, Toy, random_rules

from lrhiero import partitions
from lrhiero.config.base import Resources
from lrhiero.errors import InputError
from lrhiero.model.language_model import pack_lm
from lrhiero.model.manifest import read_manifest
from lrhiero.model.packing import pack_grammar
from lrhiero.model.store import Model


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    directory = tmp_path_factory.mktemp("packing")
    return Toy(directory, random_rules(1), LanguageModels(directory))


def test_each_rule_comes_back_with_its_features_and_orientations(toy):
    model = Model.load(toy.assemble())
    assert model.rule_count == len(toy.rules)
    for index, expected in enumerate(toy.rules):
        rule = model.rule(index)
        sides = rule.source, rule.target
        assert tuple(tuple(getattr(s, "number", s) for s in side) for side in sides) == expected[:2]
        assert (rule.alignment, rule.features) == (expected.links, dict(expected.features))
        probabilities = list(map(math.exp, rule.log_orientations))
        assert probabilities == pytest.approx(expected.orientations or PRIOR)


def test_row_groups_and_spilling_change_no_byte(tmp_path, toy, monkeypatch):
    monkeypatch.setattr(partitions, "_RECORDS_PER_PART", 4)
    pq.write_table(pq.read_table(toy.directory / "grammar.parquet"), tmp_path / "table", 3)
    pack_grammar(tmp_path / "table", tmp_path / "packed", Resources.model_construct(memory_mb=0))
    expected = read_manifest(toy.directory / "grammar", "grammar")
    assert read_manifest(tmp_path / "packed", "grammar") == expected


def test_a_grammar_without_rules_copies_every_word(tmp_path, toy):
    assert next(Toy(tmp_path, [], toy.lms).decoder().translate([["a", "b"]])).texts == ["a b"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"source": ""}, "rule 2: the source side is empty or a lone gap"),
        ({"source": "[X,1]"}, "rule 2: the source side is empty or a lone gap"),
        ({"source": "a [X]"}, "rule 2: a gap has no number"),
        ({"source": "[X,2] a [X,1]"}, "rule 2: the source gaps are not numbered"),
        ({"source": " a ".join(f"[X,{n}]" for n in range(1, 10))}, "rule 2: .* more than 8 gaps"),
        ({"target": "A"}, "rule 2: the two sides don't have the same gaps"),
        ({"target": "A [X,1] [X,1]"}, "rule 2: the two sides don't have the same gaps"),
        ({"target": "A [X,99]"}, "rule 2: the two sides don't have the same gaps"),
        ({"target": "A " * 1000 + "[X,1]"}, "rule 2: the target side has more than 1000"),
        ({"target": "A\nB [X,1]"}, "rule 2: a word holds a line feed"),
        ({"alignment": "0-2"}, "rule 2: a link points outside"),
        ({"alignment": "0"}, "rule 2: a link is not of the form"),
        ({"p": math.nan}, "rule 2: p is nan"),
        ({"p": -math.inf}, "rule 2: p is -inf"),
        ({"lm": 0}, "the decoder computes the feature 'lm' itself"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_rule_is_refused_by_number(tmp_path, fault, message):
    text = {"lhs": "X", "source": "a [X,1]", "target": "A [X,1]", "alignment": "0-0"}
    schema = [(name, pa.string() if name in text else pa.float32()) for name in text | fault]
    rows = [dict.fromkeys(fault, 0) | text, text | fault]
    pq.write_table(pa.Table.from_pylist(rows, pa.schema(schema)), tmp_path / "table")
    with pytest.raises(InputError, match=message):
        pack_grammar(tmp_path / "table", tmp_path / "packed", Resources())
    assert [path.name for path in tmp_path.iterdir()] == ["table"]


def test_a_kenlm_binary_is_taken_as_it_is(tmp_path, toy):
    pack_lm(toy.lms.words, tmp_path / "lm")
    assert (tmp_path / "lm").read_bytes() == toy.lms.words.read_bytes()


@pytest.mark.parametrize("form", ["arpa", "words"])
@pytest.mark.parametrize("codec", [gzip, bz2, lzma])
def test_a_compressed_language_model_gives_the_same_binary(tmp_path, toy, form, codec):
    (tmp_path / "given").write_bytes(codec.compress(getattr(toy.lms, form).read_bytes()))
    pack_lm(tmp_path / "given", tmp_path / "lm")
    assert (tmp_path / "lm").read_bytes() == toy.lms.words.read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["given", "lm"]


@pytest.mark.parametrize("codec", [gzip, bz2, lzma])
def test_a_bad_compressed_language_model_is_refused_by_its_name(tmp_path, toy, codec):
    whole = toy.lms.arpa.read_bytes()
    for content in (codec.compress(whole)[:-100], codec.compress(whole[:-100])):
        (tmp_path / "given").write_bytes(content)
        with pytest.raises(InputError, match=r"given: (the file|KenLM) cannot") as refusal:
            pack_lm(tmp_path / "given", tmp_path / "lm")
        assert ".plain" not in str(refusal.value)
        assert [path.name for path in tmp_path.iterdir()] == ["given"]


@pytest.mark.parametrize("form", ["arpa", "words"])
@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.99])
def test_a_truncated_language_model_is_refused(tmp_path, toy, form, share):
    whole = getattr(toy.lms, form).read_bytes()
    (tmp_path / "cut").write_bytes(whole[: int(share * len(whole))])
    with pytest.raises(InputError, match="cut: KenLM cannot load this language model") as refusal:
        pack_lm(tmp_path / "cut", tmp_path / "lm")
    assert " threw " not in str(refusal.value)
    assert not (tmp_path / "lm").exists()
