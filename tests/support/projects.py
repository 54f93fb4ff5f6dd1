"""Running the workflow in a folder."""

import json
import os
import re
import subprocess
import sys


def replace_unnoticeably(path, content):
    """The file keeps its size, its date and its inode."""
    before = path.stat()
    assert len(content) == before.st_size and content != path.read_bytes()
    path.write_bytes(content)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def write_config(folder, **config):
    (folder / "config.yaml").write_text(json.dumps({"name": "toy", **config}, default=str))


def run(folder, *flags, status=0, **options):
    """What `lrhiero run` prints."""
    command = [sys.executable, "-m", "lrhiero", "run", "config.yaml", *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
    printed = done.stdout + done.stderr
    assert done.returncode == status and "Traceback" not in printed, printed
    return printed


def planned_outputs(folder, *flags, **options):
    """The first output of each job that a run would start, from the pair's folder on."""
    printed = run(folder, "--dry-run", *flags, **options)
    return {path.removeprefix("results/toy/") for path in re.findall(r"output: ([^,\n]+)", printed)}
