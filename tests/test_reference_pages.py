import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

import lrhiero
from lrhiero.cli.app import _COMMANDS

DOCS = Path(__file__).parents[1] / "docs"


def test_the_examples_of_the_api_run_and_cover_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(DOCS / "api.md"), module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted > 20) == (0, True)
    text = (DOCS / "api.md").read_text("utf-8")
    assert [name for name in lrhiero.__all__ if f"`{name}`" not in text] == []


@pytest.mark.parametrize("name", [name for names in _COMMANDS.values() for name in names])
def test_the_page_of_commands_names_every_option(name):
    text = (DOCS / "commands.md").read_text("utf-8")
    command = getattr(import_module(f"lrhiero.cli.{name}"), name)
    parameters = inspect.signature(command).parameters.values()
    options = {p.name.replace("_", "-") for p in parameters if p.kind is p.KEYWORD_ONLY}
    assert f"lrhiero {name}" in text
    assert options <= set(re.findall(r"--([a-z-]+)", text))
