"""Running the workflow in a folder."""

import json
import os
import re
import subprocess
import sys

from support.texts import toy_pairs, write_corpus


def replace_unnoticeably(path, content):
    """The file keeps its size, its date and its inode."""
    before = path.stat()
    assert len(content) == before.st_size and content != path.read_bytes()
    path.write_bytes(content)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def write_config(folder, **config):
    (folder / "config.yaml").write_text(json.dumps({"name": "toy", **config}, default=str))


def configure_aligned(folder, *systems):
    def aligned(pair):
        order = [1, 0, *range(2, len(pair[0].split()))]
        return *pair, " ".join(f"{i}-{j}" for i, j in enumerate(order))

    pair = {"tokenized": True, "train": write_corpus(folder, list(map(aligned, toy_pairs(300))))}
    for seed, name in enumerate(("dev", "test"), 2):
        files = write_corpus(folder, toy_pairs(10, seed), name)
        pair[name] = {"source": files["source"], "references": [files["target"]]}
    defaults = {"tuning": {"max_iterations": 2, "restarts": 2}, "search": {"pop_limit": 10}}
    write_config(folder, pairs={"de-en": pair}, defaults=defaults, systems=systems)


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
