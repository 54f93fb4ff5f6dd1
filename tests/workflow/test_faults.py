"""A run that is stopped in any way resumes, with no manual step, to the results of a calm one.

LRHIERO_KILLS sets the number of kills, for a longer search.
"""

import csv
import json
import os
import random
import resource
import signal
import subprocess
import sys
from contextlib import suppress

import pytest
from support.faults import Faults, scratch_in
from support.projects import run as run_in
from support.texts import toy_pairs, write, write_corpus

KILLS = int(os.getenv("LRHIERO_KILLS", "1"))
ODD_NAME = 'it\'s "größe" {x} $HOME 中'
CONFIG = {
    "name": ODD_NAME,
    "pairs": {
        "de-en": {"tokenized": True, "train": {"source": "train.source", "target": "train.target"}}
    },
    "systems": [{"name": ODD_NAME, "base": "gnf-2-lrm", "search": {"pop_limit": 10}}],
    "defaults": {"lm": {"order": 3}, "tuning": {"max_iterations": 3, "restarts": 1}},
}


class Experiment:
    def __init__(self, folder):
        self.folder = folder
        generator = random.Random(1)
        # Synonyms leave tuning something to do.
        pairs = [(s, t.replace("t1", generator.choice(["t1", "u1"]))) for s, t in toy_pairs(200)]
        write_corpus(folder, pairs)
        write(folder / "config.yaml", json.dumps(CONFIG, ensure_ascii=False))
        self._terminal = folder.parent / "terminal.txt"

    def start(self, **options):
        with self._terminal.open("w") as terminal:
            return subprocess.Popen(
                [sys.executable, "-m", "lrhiero", "run", "--cores=2", "--directory", self.folder],
                stdout=terminal,
                stderr=terminal,
                start_new_session=True,
                **options,
            )

    def printed(self):
        return self._terminal.read_text("utf-8")

    def stop(self, signal_number, after_changes, **options):
        """Signal the run's process group once so many files under results/ have come or gone."""
        seen, run = self._files(), self.start(preexec_fn=hear_ctrl_c, **options)
        while after_changes > 0:
            with suppress(subprocess.TimeoutExpired):
                run.wait(0.01)
                pytest.fail(f"the run ended by itself:\n{self.printed()}")
            before, seen = seen, self._files()
            after_changes -= len(before ^ seen)
        os.killpg(run.pid, signal_number)
        return run.wait()

    def finish(self, **options):
        assert self.start(**options).wait() == 0, self.printed()
        (table,) = self.folder.glob("reports/*/results.tsv")
        (row,) = csv.DictReader(table.read_text("utf-8").splitlines(), delimiter="\t")
        (translation,) = self.folder.glob("results/*/de-en/*/test.out")
        manifest = json.loads((translation.parent / "model/manifest.json").read_bytes())
        assert (table.parent / "index.html").read_text("utf-8").rstrip().endswith("</html>")
        return {
            "row": [
                row[key] for key in ("system", "bleu", "chrf", "rules", "covered", "lm_queries")
            ],
            "translation": translation.read_bytes(),
            "model": (manifest["weights"], manifest["files"]),
            "leftovers": scratch_in(self.folder),
        }

    def _files(self):
        walk = os.walk(self.folder / "results")
        return {(parent, name) for parent, _, names in walk for name in names}


def hear_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # A shell's background jobs ignore it.


def leave_little_room():
    """Writes fail as on a full disk, which a test cannot mount."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))


def test_a_full_disk_ctrl_c_and_kills_in_a_folder_with_an_odd_name_change_no_result(tmp_path):
    expected = Experiment(tmp_path / "calm").finish()
    assert expected["row"][0] == ODD_NAME and float(expected["row"][1]) > 20
    disturbed = Experiment(tmp_path / ODD_NAME)

    assert disturbed.start(preexec_fn=leave_little_room).wait() == 1
    assert "File too large" in disturbed.printed() and "Traceback" not in disturbed.printed()

    assert disturbed.stop(signal.SIGINT, after_changes=3) == 130
    assert "Traceback" not in disturbed.printed()

    generator, faults = random.Random(1), Faults(tmp_path / "faults", disturb="")
    for _ in range(KILLS):
        changes = generator.randint(1, 80 // KILLS)
        assert disturbed.stop(signal.SIGKILL, changes, env=faults.environment) == -signal.SIGKILL

    assert disturbed.finish(env=faults.environment) == expected
    faults.check("score_rules", "estimate_reordering", "tune", "translate", "write_report")


ANY_WORKER = "lrhiero.workflow.job lrhiero.workflow.warm"
CTRL_C_AT_AN_IMPORT = """
import os, signal, sys, time

class Trigger:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                os.killpg(0, signal.SIGINT)
                time.sleep(60)
            except KeyboardInterrupt:
                if {disguised}:
                    raise ImportError("as from an extension module") from None
                raise

if {{*{process!r}.split()}} & {{*sys.orig_argv}}:
    sys.meta_path.insert(0, Trigger())
"""


@pytest.mark.parametrize(
    ("process", "module", "disguised"),
    [
        ("lrhiero", "cyclopts", False),
        ("--snakefile", "snakemake.cli", True),
        ("--snakefile", "lrhiero.workflow.checks", False),
        ("lrhiero.workflow.job", "runpy", False),
        (ANY_WORKER, "pydantic", False),
        (ANY_WORKER, "lrhiero.corpus.preparing.training", True),
    ],
)
def test_ctrl_c_prints_no_traceback_while_a_process_starts(tmp_path, process, module, disguised):
    trigger = CTRL_C_AT_AN_IMPORT.format(process=process, module=module, disguised=disguised)
    write(tmp_path / "site" / "sitecustomize.py", trigger)
    experiment = Experiment(tmp_path / "run")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    assert experiment.start(env=environment, preexec_fn=hear_ctrl_c).wait() == 130
    assert "Traceback" not in experiment.printed()


CTRL_C_IN_A_FINALISER = """
import os, signal, sys, time

class Finalised:
    def __del__(self):
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(60)

def trigger(event, arguments):
    if event == "subprocess.Popen" and "lrhiero.workflow.warm" in arguments[1]:
        Finalised()
        time.sleep(60)

sys.addaudithook(trigger)
"""


def test_ctrl_c_is_not_lost_in_a_finaliser(tmp_path):
    write(tmp_path / "site" / "sitecustomize.py", CTRL_C_IN_A_FINALISER)
    experiment = Experiment(tmp_path / "run")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    assert experiment.start(env=environment, preexec_fn=hear_ctrl_c).wait() != 0
    assert "Traceback" not in experiment.printed()


def test_a_job_that_the_system_kills_is_reported_as_killed(tmp_path):
    trigger = "import os, sys\nif 'lrhiero.workflow.job' in sys.orig_argv: os.kill(os.getpid(), 9)"
    write(tmp_path / "site" / "sitecustomize.py", trigger)
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    folder = Experiment(tmp_path / "run").folder
    printed = run_in(folder, "--until", "prepare_training", status=1, env=environment)
    assert "A job was killed, perhaps for want of memory" in printed
