"""Importing pandas takes longer than many jobs, and Arrow does it unasked in some calls."""

import subprocess
import sys

PROGRAM = """
import pkgutil, sys
import lrhiero
from lrhiero.cli.app import main

for module in pkgutil.walk_packages(lrhiero.__path__, "lrhiero."):
    if not module.name.startswith(("lrhiero.frames", "lrhiero.__main__", "lrhiero.native.")):
        __import__(module.name)
lrhiero.estimate_lm("train.en", "lm.arpa", order=3)
lrhiero.extract_grammar("train.de", "train.en", "train.align", "rules.gz", grammar="gnf")
lrhiero.pack_model("rules.gz", "lm.arpa", "model", decoder="lr")
lrhiero.export_model("model", "exported", format="moses")
assert main(["translate", "model"]) == 0
print("pandas" in sys.modules)
lrhiero.read_grammar("model")
print("pandas" in sys.modules)
"""


def test_only_a_frame_imports_pandas(own_project):
    command = [sys.executable, "-c", PROGRAM]
    done = subprocess.run(command, input="der bär\n", capture_output=True, encoding="utf-8")
    assert done.stdout.splitlines() == ["the bear", "False", "True"], done.stderr
