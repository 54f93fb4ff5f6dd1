import re
import shutil
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).parents[2]
CARELESS_RULE = """
rule careless:
    output:
        "file",
    shell:
        "touch {output}"
"""


def test_the_linter_finds_fault_with_a_careless_rule_and_no_other(tmp_path):
    shutil.copytree(TOP / "rules", tmp_path / "rules")
    shutil.copy(TOP / "config.yaml", tmp_path)
    (tmp_path / "Snakefile").write_text((TOP / "Snakefile").read_text() + CARELESS_RULE)
    command = [sys.executable, "-m", "snakemake", "--lint"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert re.findall(r"Lints for \w+ (\S+)", done.stderr) == ["careless"]
    assert re.findall(r"\* (.*):", done.stderr) == ["No log directive defined"]
