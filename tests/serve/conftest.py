import pytest
from support.servers import HeldSearch, serving
from support.stored_model import MODEL

from lrhiero import Translator


@pytest.fixture(scope="session")
def translator():
    return Translator.load(MODEL)


@pytest.fixture(scope="module")
def server():
    """The same tiny German model stands in for each pair."""
    with serving(MODEL, f"zh-en={MODEL}", f"en-pt_BR={MODEL}", threads=2) as running:
        yield running


@pytest.fixture
def held(monkeypatch):
    search = HeldSearch(monkeypatch)
    yield search
    search.release()
