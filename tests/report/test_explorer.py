import base64
import gzip
import json

from support.results import fake_run

from lrhiero.report import explorer
from lrhiero.report.study import Study


def sentences(blocks):
    return [row for block in blocks for row in json.loads(gzip.decompress(base64.b64decode(block)))]


def test_sets_are_cut_evenly_to_stay_under_the_limit(workspace, monkeypatch):
    study = Study(fake_run(["gnf-2"], sentences=250))
    whole = explorer.explorer_data(study).sets
    assert [len(sentences(each.texts)) for each in whole] == [250, 250]

    size = sum(len(block) for each in whole for block in (*each.texts, *each.derivations))
    monkeypatch.setattr(explorer, "MAX_BYTES", size - 1)
    cut = explorer.explorer_data(study).sets
    assert [len(sentences(each.derivations)) for each in cut] == [200, 200]
    assert sentences(cut[0].texts) == sentences(whole[0].texts)[:200]
