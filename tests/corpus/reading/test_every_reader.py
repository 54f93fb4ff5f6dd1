"""What holds for each reader: the form of a file changes nothing, and no file breaks it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from support import readers
from support.containers import zipped, zstd
from support.downloads import write_archive
from support.mutations import damage, edits, fuzzing
from support.readers import READERS
from support.sentences import save

from lrhiero.errors import InputError

FORMS = {
    "a byte order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: text.replace("\n", "\n\n", 1) + "\n\n",
    "zstd": lambda text: zstd(text.encode()),
}


@pytest.mark.parametrize("name", READERS)
def test_each_form_gives_the_result_of_the_clean_file(tmp_path, name):
    read, content = READERS[name]
    clean = read(save(tmp_path / name, content), None)
    assert clean
    for form, change in FORMS.items():
        assert read(save(tmp_path / form / name, change(content)), None) == clean, form
    assert read(save(tmp_path / "gbk" / name, content.encode("gb18030")), "gb18030") == clean
    archive = write_archive(tmp_path / "a.tgz", {name: content})
    assert read(save(tmp_path / "zip" / name, zipped({name: content})), None) == clean
    assert read(archive.rename(tmp_path / name), None) == clean


# The others are damaged beside their own tests.
@pytest.mark.parametrize("name", ["tags.de", "escaped", "factored", "marked.txt"])
def test_a_damaged_file_is_read_or_refused_by_name(tmp_path, name):
    read, content = READERS[name]

    @fuzzing
    @given(edits)
    def read_damaged(changes):
        try:
            read(save(tmp_path / name, damage(content.encode(), changes)), None)
        except InputError as error:
            assert str(error).startswith(str(tmp_path / name))

    read_damaged()


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_oversized_files_are_refused_under_a_memory_cap(tmp_path):
    tests = str(Path(readers.__file__).parents[1])
    environment = os.environ | {"PYTHONPATH": tests, "ARROW_DEFAULT_MEMORY_POOL": "system"}
    command = [sys.executable, "-m", "support.readers", str(tmp_path)]
    causes = json.loads(subprocess.check_output(command, env=environment))
    assert causes.keys() > READERS.keys()
    assert {name: cause for name, cause in causes.items() if "times its size" not in cause} == {}
