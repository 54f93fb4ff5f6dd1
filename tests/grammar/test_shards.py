"""Results depend on neither threads, shards nor memory."""

import pyarrow.parquet as pq
import pytest
from support.corpora import Workspace, varied_corpus

from lrhiero import partitions
from lrhiero.config.base import Resources
from lrhiero.config.grammar import ScoringSettings

CORPUS = varied_corpus(7, 1100, longest=6)


def tables(workspace):
    smoothed = ScoringSettings(smoothing="kneser-ney")
    paths = [
        workspace.extract("gnf", kind="gnf", gaps=3),
        workspace.extract("hiero", smoothed, kind="hiero"),
        workspace.reorder(kind="gnf"),
    ]
    return list(map(pq.read_table, paths))


def assert_equal(found, expected):
    assert all(a.equals(b, check_metadata=True) for a, b in zip(found, expected, strict=True))


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return tables(Workspace(tmp_path_factory.mktemp("plain"), CORPUS))


@pytest.mark.parametrize(("threads", "shards"), [(3, 1), (1, 2), (2, 7)])
def test_threads_and_shards_change_nothing(tmp_path, plain, threads, shards):
    assert_equal(tables(Workspace(tmp_path, CORPUS, shards, Resources(threads=threads))), plain)


def test_small_chunks_many_parts_and_spilling_change_nothing(tmp_path, plain, monkeypatch):
    spills, spill = [], partitions.Partitions._spill_held
    monkeypatch.setattr(partitions, "_RECORDS_PER_PART", 500)
    monkeypatch.setattr(partitions.Partitions, "_spill_held", lambda p: spills.append(spill(p)))
    # Less than a user may set: text is read a batch at a time, then nothing stays in memory.
    workspace = Workspace(tmp_path, CORPUS, resources=Resources.model_construct(memory_mb=8))
    workspace.resources = Resources.model_construct(memory_mb=0)
    assert_equal(tables(workspace), plain)
    assert len(spills) > 50
    assert not list(tmp_path.glob(".*"))
