"""The manual's commands run as they are printed, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support.texts import lines_of, toy_pairs, write

from lrhiero import export_model
from lrhiero.corpus.config_file import load_experiment

TOP = Path(__file__).parents[1]
PAGES = [TOP / "README.md", TOP / "benchmarks/README.md", *sorted(TOP.glob("docs/*.md"))]


def blocks(page, language):
    text = (TOP / "docs" / page).read_text("utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


def run(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command, environment = ["bash", "-euo", "pipefail", "-c", script], os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{script}\n{done.stderr}"
    return done.stdout + done.stderr


def follow_the_tutorial(folder):
    pairs = [[f"{side.capitalize()}." for side in pair] for pair in toy_pairs(400)]
    for language, lines in zip(("de", "en"), zip(*pairs, strict=True), strict=True):
        write(folder / f"my-data/train.{language}", *lines)
    *steps, dry_run = blocks("tutorial.md", "sh")
    assert "Er hat das Buch gelesen." in run("".join(steps), folder)
    assert (folder / "reports/demo/index.html").exists()

    (systems,), config = blocks("tutorial.md", "yaml"), folder / "config.yaml"
    config.write_text(re.sub(r"(?m)^systems:.*\n( .*\n)*", systems, config.read_text("utf-8")))
    planned = set(re.findall(r"(?m)^(?:local)?rule (\w+):", run(dry_run, folder)))
    assert "tune" in planned and not planned & {"align_direction", "estimate_lm", "count_rules"}


def run_the_single_steps(folder):
    prepared = folder / "results/demo/de-en/_shared"
    for name, original in {
        "train.de": "text/train/source.txt",
        "train.en": "text/train/target.txt",
        "train.align": "alignment/symmetrized.txt",
    }.items():
        write(folder / name, *lines_of(prepared / original))
    for name in ("input.txt", "dev.de", "test.tok.de"):
        write(folder / name, *lines_of(folder / "train.de")[:20])
    write(folder / "dev.en", *lines_of(folder / "train.en")[:20])
    run("".join(blocks("commands.md", "sh")), folder)
    assert len(lines_of(folder / "output.txt")) == 20
    assert any(line.startswith("lm ") for line in lines_of(folder / "weights"))


def exchange_with_moses(folder):
    for system, name in (("phrase-lrm", "phrase-based"), ("gnf-2-lrm", "hierarchical")):
        export_model(
            folder / "results/demo/de-en" / system / "model", folder / name, format="moses"
        )
    ours = re.sub(r"(?m)^moses2 .*\n", "", "".join(blocks("moses.md", "sh")))
    assert len(re.findall(r"(?m)^t\d+ t\d+", run(ours, folder))) == 20


def test_the_commands_of_the_manual_run(tmp_path):
    follow_the_tutorial(tmp_path)
    run_the_single_steps(tmp_path)
    exchange_with_moses(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(TOP)))
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("config", sorted(TOP.glob("configs/*.yaml")), ids=lambda path: path.stem)
def test_the_shipped_configs_are_valid(config):
    assert load_experiment(config).name == config.stem
