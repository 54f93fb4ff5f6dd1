import pytest
from released.fixtures import unpack_experiment


@pytest.fixture(scope="session")
def shared_project(tmp_path_factory):
    return unpack_experiment(tmp_path_factory.mktemp("project"))


@pytest.fixture
def project(shared_project, monkeypatch):
    """A finished experiment in the working directory, only for reading."""
    monkeypatch.chdir(shared_project)


@pytest.fixture
def own_project(tmp_path, monkeypatch):
    """The same, for a test that changes it."""
    monkeypatch.chdir(unpack_experiment(tmp_path))
