import pytest
from support.models import LanguageModels, Toy, random_rules


@pytest.fixture(scope="session")
def lms(tmp_path_factory):
    return LanguageModels(tmp_path_factory.mktemp("lms"))


@pytest.fixture(scope="session")
def toys(tmp_path_factory):
    """Random grammars, each with a language model of another order."""
    directories = {order: tmp_path_factory.mktemp("toy") for order in (2, 3, 4, 6)}
    return [
        Toy(directory, random_rules(order), LanguageModels(directory, order))
        for order, directory in directories.items()
    ]
