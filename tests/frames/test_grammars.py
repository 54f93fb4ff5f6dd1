import shutil
from pathlib import Path
from random import Random

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from pandas.testing import assert_frame_equal
from support import syntax
from support.corpora import Workspace, parse_corpus
from support.frames import LOOKALIKES, kinds
from support.texts import write

from lrhiero import InputError, LrhieroError, export_model, read_grammar
from lrhiero.config.base import Resources
from lrhiero.model.packing import pack_grammar

PAIR = Path("results/tiny/de-en")
COUNTS = ["count", "occurrences"]
FIXED = dict.fromkeys(["lhs", "source", "target", "alignment"], "text") | {"gaps": "int64"}


def table_of(label):
    (table,) = PAIR.glob(f"_shared/grammars/{label}-*/grammar.parquet")
    return table


def packed(table):
    pack_grammar(table, table.with_name("packed"), Resources())
    return table.with_name("packed")


@pytest.mark.parametrize("system", ["hiero", "gnf-2-abc-lrm", "gnf-2-abc-lrm/run-2", "phrase-lrm"])
def test_a_system_gives_its_table_and_its_moved_model_the_same_without_counts(
    project, tmp_path, system
):
    frame = read_grammar(PAIR / system)
    assert frame.to_dict("list") == pq.read_table(table_of(system.split("-")[0])).to_pydict()
    expected = FIXED | {"count": "float64", "occurrences": "int64", "log_p_e_given_f": "float32"}
    assert expected.items() <= kinds(frame).items()
    moved = shutil.copytree(PAIR / system / "model", tmp_path / "moved")
    assert_frame_equal(read_grammar(moved), frame.drop(columns=COUNTS))


def test_a_system_whose_table_is_gone_gives_its_packed_rules(own_project):
    whole = read_grammar(table_of("hiero").parent)
    table_of("hiero").unlink()
    assert_frame_equal(read_grammar(PAIR / "hiero"), whole.drop(columns=COUNTS))


def test_labelled_rules_are_spelt_alike_in_a_table_and_in_a_model(tmp_path):
    examples = [syntax.random_example(Random(seed), 5) for seed in range(10)]
    table = syntax.train(tmp_path, examples, **syntax.SOFT)
    frame = read_grammar(table)
    assert frame.source.str.contains("[A,1]", regex=False).any()
    assert_frame_equal(read_grammar(packed(table)), frame.drop(columns=COUNTS))


@pytest.mark.parametrize("format", ["cdec", "moses"])
def test_exported_text_gives_the_models_rules(project, tmp_path, format):
    export_model(PAIR / "hiero/model", tmp_path / "out", format=format)
    (text,) = tmp_path.glob("out/*.gz")
    frame, own = read_grammar(text), read_grammar(PAIR / "hiero/model")
    alike = [name for name in FIXED if format == "cdec" or name != "alignment"]  # Moses links gaps.
    assert_frame_equal(frame[alike], own[alike])
    feature = "log_p_e_given_f" if format == "cdec" else "tm_2"
    assert frame[feature].tolist() == pytest.approx(own.log_p_e_given_f.tolist(), abs=1e-5)


def test_words_come_back_as_typed(tmp_path):
    corpus = parse_corpus(*(f"{word} | {word} | 0-0" for word in LOOKALIKES))
    table = Workspace(tmp_path, corpus).extract()
    text = write(tmp_path / "text", *(f"{word} ||| {word} ||| 0.5" for word in LOOKALIKES))
    for path in (table, packed(table), text):
        frame = read_grammar(path)
        assert frame.source.tolist() == frame.target.tolist() == LOOKALIKES


def test_features_that_are_sparse_or_named_like_a_column(tmp_path, monkeypatch):
    monkeypatch.setattr("lrhiero.exchange.grammars.lines.BATCH_RULES", 1)
    path = write(tmp_path / "g", "[X] ||| a ||| b ||| p=-1", "[X] ||| c [X] ||| [1] ||| gaps=7")
    chunks = read_grammar(path, columns=["gaps", "p", "feature_gaps"], chunksize=1)
    assert [chunk.values.tolist() for chunk in chunks] == [[[0, -1, 0]], [[1, 0, 7]]]


@pytest.mark.parametrize("size", [50, 216, 1000])
@pytest.mark.parametrize("below", ["", "model"])
def test_chunks_add_up_to_the_whole(project, monkeypatch, size, below):
    whole = read_grammar(PAIR / "phrase-lrm" / below)
    for module in ("frames.grammars", "exchange.grammars.unpacking"):
        monkeypatch.setattr(f"lrhiero.{module}.BATCH_RULES", 70)
    columns = ["gaps", "source"]
    chunks = list(read_grammar(PAIR / "phrase-lrm" / below, columns=columns, chunksize=size))
    assert list(map(len, chunks)) == [min(size, 216 - at) for at in range(0, 216, size)]
    assert_frame_equal(pd.concat(chunks), whole[columns])


def test_chunks_hold_a_small_part_of_a_large_table(tmp_path, monkeypatch):
    monkeypatch.setattr("lrhiero.frames.grammars.BATCH_RULES", 1000)
    text = pa.array([f"{number:0200}" for number in range(50_000)])
    table = pa.table(dict.fromkeys(["lhs", "source", "target", "alignment"], text))
    pq.write_table(table, tmp_path / "g", compression="none", use_dictionary=False)
    before = pa.total_allocated_bytes()
    chunks = read_grammar(tmp_path / "g", chunksize=1000)
    held = [pa.total_allocated_bytes() - before for _ in chunks]
    assert len(held) == 50 and max(held) < table.nbytes / 2


def test_a_grammar_without_rules_has_its_columns(own_project):
    pq.write_table(pq.read_table(table_of("hiero")).slice(0, 0), empty := Path("empty.parquet"))
    assert kinds(read_grammar(empty)) == kinds(read_grammar(table_of("hiero")))
    assert kinds(read_grammar(packed(empty))) == kinds(read_grammar(PAIR / "hiero/model"))
    assert list(read_grammar(empty, chunksize=5)) == []


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("nothing", "no such file or folder"),
        ("results/tiny", "give the folder of one system, such as .*de-en/gnf-2-abc-lrm"),
        ("reports", "not the folder of a system or a model"),
        ("test.de", "test.de, line 1: expected a rule"),
    ],
)
def test_a_wrong_path_is_refused_at_once(project, path, message):
    with pytest.raises(InputError, match=message):
        read_grammar(path, chunksize=10)


def test_a_wrong_column_is_refused(own_project):
    with pytest.raises(LrhieroError, match="no column 'sorce'; the nearest is 'source'"):
        read_grammar(PAIR / "hiero", columns=["sorce"], chunksize=10)
    with pytest.raises(LrhieroError, match=r"only a run's grammar.parquet has counts"):
        read_grammar(PAIR / "hiero/model", columns=["count"])
    pq.write_table(pa.table({"source": ["a"]}), "other.parquet")
    with pytest.raises(InputError, match="not a grammar: it has no column 'lhs'"):
        read_grammar("other.parquet")


def test_damage_is_named(own_project):
    table, records = table_of("hiero"), PAIR / "hiero/model/grammar/records.bytes"
    content = table.read_bytes()
    for damaged in (content[:-9], content.replace(b"kleine", b"\xffleine", 1), b""):
        table.write_bytes(damaged)
        with pytest.raises(InputError, match=r"grammar.parquet: the grammar is damaged"):
            read_grammar(table)
    records.write_bytes(records.read_bytes()[::-1])
    with pytest.raises(InputError, match=r"records.bytes: damaged"):
        read_grammar(PAIR / "hiero/model")
