import pytest
from released.fixtures import unpack_examples, unpack_experiment


@pytest.fixture(scope="session")
def experiment(tmp_path_factory):
    """Shared, so only for reading."""
    return unpack_experiment(tmp_path_factory.mktemp("released"))


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    return unpack_examples(tmp_path_factory.mktemp("examples"))
