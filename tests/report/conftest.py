from contextlib import chdir
from pathlib import Path

import pytest
import yaml
from support.results import HOSTILE_NAME, Quality, fake_run

from lrhiero.corpus.config_file import load_experiment
from lrhiero.report.build import write_report


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    """The folder of one whole report, shared because its charts take seconds to draw."""
    folder = tmp_path_factory.mktemp("report")
    hostile = {"base": "phrase", "name": HOSTILE_NAME}
    qualities = {
        "gnf-2": Quality(errors=0.4, reached=10, search_errors=2),
        "gnf-4": Quality(errors=0.05, reached=20, rules=1500),
        "hiero": Quality(errors=0.2, reached=25, rules=9000, queries=300),
    }
    with chdir(folder):
        experiment = fake_run(["gnf-2", "gnf-4", "hiero", hostile], qualities, sentences=130)
        write_report(experiment, folder / "out")
    return folder / "out"


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def systems_of(workspace):
    def load(*entries, **config):
        config |= {"pairs": {"de-en": {"train": {"builtin": "gettext"}}}, "systems": list(entries)}
        Path("config.yaml").write_text(yaml.safe_dump(config))
        return load_experiment("config.yaml").systems

    return load
