import pytest
from released.fixtures import unpack_experiment


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A finished experiment in the working directory."""
    monkeypatch.chdir(unpack_experiment(tmp_path))
    return tmp_path
