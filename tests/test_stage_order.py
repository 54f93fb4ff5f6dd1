"""Data flows one way, and so do imports."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "lrhiero"

STAGES = [
    *("errors", "interrupts", "allocation", "files", "parallel", "progress", "native"),
    *("partitions", "config"),
    *(
        "corpus",
        "experiment_paths",
        "align",
        "labels",
        "lm",
        "grammar",
        "model",
        "neural",
        "decode",
        "exchange",
    ),
    *(
        "tune",
        "evaluate",
        "report",
        "translator",
        "documents",
        "frames",
        "serve",
        "workflow",
        "cli",
    ),
    *("__init__", "__main__"),
]


def imported_modules(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def forbidden_imports(stage, source):
    later = [f"lrhiero.{name}." for name in STAGES[STAGES.index(stage) + 1 :]]
    return [
        name for name in imported_modules(source) if f"{name}.".startswith((*later, "snakemake."))
    ]


def test_a_stage_imports_only_earlier_stages_and_only_the_launcher_snakemake():
    found = {}
    for path in PACKAGE.rglob("*.py"):
        stage = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if names := forbidden_imports(stage, path.read_text("utf-8")):
            found[path] = names
    assert list(found) == [PACKAGE / "workflow/launcher.py"]
    assert all(name.startswith("snakemake.") for name in found.popitem()[1])


@pytest.mark.parametrize(
    "source",
    [
        "from lrhiero.tune.job import tune_model",
        "from lrhiero import tune",
        "def later():\n    import lrhiero.report",
        "import snakemake",
    ],
)
def test_the_check_sees_each_form_of_import(source):
    assert forbidden_imports("grammar", source)
