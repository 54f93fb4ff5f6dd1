import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from released import surface
from released.fixtures import PAIR, stored_json
from support.texts import lines_of

import lrhiero

SIGNATURES = stored_json("signatures.json")


def test_every_name_and_attribute_is_there():
    assert set(stored_json("names.json")["all"]) <= set(lrhiero.__all__)
    today = surface.attributes()
    for name, attributes in stored_json("attributes.json").items():
        assert set(attributes) <= set(today[name]), name


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_call_means_what_it_meant(name):
    def positional(parameters):
        return [name for name, kind, _ in parameters if "POSITIONAL" in kind]

    released, today = SIGNATURES[name], surface.signatures()[name]
    assert positional(today)[: len(positional(released))] == positional(released)
    assert [parameter for parameter in released if parameter not in today] == []
    assert [new for new in today if new not in released and new[2] is None] == []


def test_every_command_takes_the_arguments_that_it_took_and_needs_no_more():
    released, today = stored_json("arguments.json"), surface.arguments()
    for name, argument in released.items():
        assert today[name]["values"] == argument["values"], name
        choices = set(today[name]["choices"])
        assert not choices or set(argument["choices"] or [None]) <= choices, name
    commands = {name.split()[0] for name in released}
    for name, argument in today.items():
        if argument["required"] and name.split()[0] in commands:
            assert released.get(name, {}).get("required"), name


def test_the_program_in_its_manual_prints_what_it_printed(examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = str(examples / "docs/api.md")
    result = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted > 20) == (0, True)


def test_the_commands_in_its_manual_run_with_its_model(examples, experiment, tmp_path):
    shutil.copytree(experiment / PAIR / "gnf-2-abc-lrm/model", tmp_path / "my-model")
    shutil.copy(experiment / "test.de", tmp_path / "input.txt")
    for path in [*experiment.glob("train.*"), *experiment.glob("dev.*")]:
        shutil.copy(path, tmp_path)
    blocks = re.findall(
        r"(?ms)^```sh\n(.*?)^```", (examples / "docs/commands.md").read_text("utf-8")
    )
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command, environment = ["bash", "-ec", "".join(blocks)], os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    expected = lines_of(experiment / PAIR / "gnf-2-abc-lrm/test.out")
    assert lines_of(tmp_path / "output.txt") == expected
    assert (tmp_path / "exported/moses.ini").exists()
    assert any(line.startswith("lm ") for line in lines_of(tmp_path / "weights"))
