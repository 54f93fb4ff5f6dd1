"""Where an experiment's files are.

    results/NAME/PAIR/SYSTEM/          a system's tuned model, translations and scores
    results/NAME/PAIR/SYSTEM/run-2/    the same for each further tuning run
    results/NAME/PAIR/_shared/         the prepared text, and the parts that systems are made of

A part's folder is named after the settings that it depends on, so systems that agree in them share
it, and it is still there when a changed setting is changed back.
"""

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from lrhiero.config.corpus import PairSettings, TrainingSettings
from lrhiero.config.experiment import Experiment
from lrhiero.config.search import SearchSettings
from lrhiero.config.system import System
from lrhiero.config.tuning import TuningSettings

SHARED = "_shared"

_UNSAFE = re.compile(r'^[._-]|[. ]$|[%/\\{}<>:"|?*]')
_MAX_FOLDER_BYTES = 150
_FAMILY = "gaps-"


def folder_name(name: str) -> str:
    """The name itself, but for characters that mean something in a path."""
    safe = _UNSAFE.sub(lambda found: f"%{ord(found[0]):02X}", name)
    if len(safe.encode()) > _MAX_FOLDER_BYTES:
        return f"{safe[: _MAX_FOLDER_BYTES // 4]}-{_digest(name)}"
    return safe


def gaps_in(family_folder: Path) -> list[int]:
    return list(map(int, family_folder.name.removeprefix(_FAMILY).split(".")))


def results_folder(experiment: Experiment) -> Path:
    return Path("results", folder_name(experiment.name))


def report_folder(experiment: Experiment) -> Path:
    return Path("reports", folder_name(experiment.name))


def builds_of(experiment: Experiment) -> list["Build"]:
    """Pair by pair, in the order of the config."""
    # Without `pairs`, so that adding one to a system repeats no job on its others.
    everywhere = {s.name: s.model_copy(update={"pairs": None}) for s in experiment.systems}
    return [
        Build(results_folder(experiment) / folder_name(name), name, pair, everywhere[system.name])
        for name, pair in experiment.pairs.items()
        for system in experiment.systems_on(name)
    ]


@dataclass(frozen=True)
class Build:
    """One tuning run of one system on one pair. Paths are relative to the working directory."""

    pair_folder: Path
    pair_name: str
    pair: PairSettings
    system: System
    run: int = 0

    def runs(self) -> list[Self]:
        return [replace(self, run=run) for run in range(self.system.tuning.runs)]

    def with_settings(self, **settings: Any) -> Self:
        return replace(self, system=self.system.model_copy(update=settings))

    def unpruned(self) -> Self:
        return replace(self.with_settings(pruning=None), run=0)

    def joint_parts(self) -> list[Self]:
        """The two builds whose grammars make up a joint one; none for any other grammar."""
        grammar = self.system.grammar
        parts = grammar.joint_parts() if grammar.labels == "joint" else ()
        return [self.with_settings(grammar=part) for part in parts]

    @property
    def training(self) -> TrainingSettings:
        training, size = self.pair.training(), self.system.training_size
        return training.model_copy(update={"training_size": size or training.training_size})

    @property
    def tuning(self) -> TuningSettings:
        return self.system.tuning.for_run(self.run)

    @property
    def tuning_search(self) -> SearchSettings:
        return self.tuning.narrow(self.system.search)

    @property
    def test_sets(self) -> list[str]:
        return ["test", *self.pair.extra_tests]

    @property
    def shared(self) -> Path:
        size = self.system.training_size
        return self.pair_folder / (f"{SHARED}-{size}" if size else SHARED)

    def text(self, name: str) -> Path:
        """The prepared `train`, `dev` or test set."""
        return self.shared / "text" / name

    def labels(self, name: str) -> Path:
        """The labelled spans of a text. Their statistics have the suffix `.json`."""
        return self.shared / "labels" / f"{name}.txt"

    @property
    def alignment(self) -> Path:
        return (
            self.shared / "alignment" / ("given.txt" if self.pair.is_aligned else "symmetrized.txt")
        )

    @property
    def warnings(self) -> Path:
        return self.shared / "warnings.json"

    @property
    def lm(self) -> Path:
        lm = self.system.lm
        pruned = f"-pruned-{'.'.join(map(str, lm.prune))}" if lm.prune else ""
        name = "given" if self.pair.lm else f"order-{lm.order}{pruned}"
        return self.shared / "lm" / f"{name}{self._if_quantized}"

    @property
    def class_lm(self) -> Path:
        return self._part("class-lm", f"classes{self._if_quantized}", self.system.class_lm)

    @property
    def neural(self) -> Path:
        """Holds `packed/` and `history.json`."""
        return self._part("neural", "network", self.system.neural)

    @property
    def phrases(self) -> Path:
        return self.shared / "phrases" / f"length-{self.system.grammar.max_terminal_length}"

    @property
    def counts(self) -> Path:
        """Filtered grammars that differ in their gaps alone share it: see `family_folder`."""
        if self.system.grammar.filtered:
            return self._part("counts", f"{self.system.grammar.kind}-filtered", self.family)
        return self._part("counts", self._label, self.system.grammar, self.system.induction)

    @property
    def family(self) -> dict[str, Any]:
        """All settings of a filtered grammar but its gaps."""
        system = self.system
        grammar = system.grammar.model_copy(update={"gaps": 0})
        return {"settings": grammar, "scoring": system.scoring, "max_span": system.cky_span}

    def family_folder(self, gaps: Iterable[int]) -> Path:
        """Holds the tables that one job extracts together, as `GAPS.parquet`."""
        return self.counts / f"{_FAMILY}{'.'.join(map(str, sorted(gaps)))}"

    def family_folders(self) -> list[Path]:
        """Those that were made. One that `clean` removed has left its recipe."""
        recipes = self.counts.glob(f".{_FAMILY}*.recipe")
        made = [*self.counts.glob(f"{_FAMILY}*"), *(self.counts / p.stem[1:] for p in recipes)]
        return sorted({path for path in made if re.fullmatch(rf"{_FAMILY}\d+(\.\d+)*", path.name)})

    @property
    def filter_texts(self) -> list[Path]:
        return [self.text(name) for name in ("dev", *self.test_sets)]

    @property
    def grammar(self) -> Path:
        """Holds `grammar.parquet`, `statistics.json` and `packed/`; if pruned, `cutoffs.json`."""
        pruning = self.system.pruning
        if self.system.grammar.filtered:
            return self._part("grammars", self._label, self.counts.name, self.system.grammar.gaps)
        if pruning is None and (selection := self.system.selection):
            settings = self.system.grammar, self.system.scoring, selection
            return self._part("grammars", self._label, *settings)
        if pruning is None:
            return self._part("grammars", self._label, self.counts.name, self.system.scoring)
        whole = self.unpruned()
        basis = whole.tuned if pruning.is_chosen_on_dev else whole.grammar
        return self._part("pruned", f"{self._label}-{pruning.method}", basis.name, pruning)

    @property
    def reordering(self) -> Path:
        rules = self.unpruned().grammar.name if self.system.selection else self.system.grammar
        return self._part("reordering", self._label, rules, self.system.reordering)

    @property
    def packed(self) -> str:
        """The folder that the model takes from `grammar`, and from `reordering`."""
        return "quantized" if self.system.quantized else "packed"

    @property
    def untuned(self) -> Path:
        parts = [self.grammar, self.lm, self.class_lm]
        parts += [self.reordering] if self.system.has_reordering else []
        parts += [self.neural] if self.system.neural else []
        return self._part("untuned", self._label, [part.name for part in parts], self.tuning_search)

    @property
    def tuned(self) -> Path:
        """Holds `model/` and `history.json`."""
        return self._part("tuned", self._label, self.untuned.name, self.tuning)

    def trials(self, test_set: str) -> Path:
        """The test set under other weights that tuning could have chosen."""
        return self.tuned / f"{test_set}.trials.json"

    @property
    def folder(self) -> Path:
        first = self.pair_folder / folder_name(self.system.name)
        return first / f"run-{self.run + 1}" if self.run else first

    @property
    def _label(self) -> str:
        grammar, induction = self.system.grammar, self.system.induction
        words = [grammar.kind, str(grammar.gaps) if grammar.gaps else ""]
        words.append(grammar.labels if self.system.has_labels else "")
        words.append(induction.method if induction else "")
        words.append("filtered" if grammar.filtered else "")
        words.append("selected" if self.system.selection else "")
        return "-".join(filter(None, words))

    @property
    def _if_quantized(self) -> str:
        """Through the name of `lm`, it also sets `untuned` apart."""
        return "-quantized" if self.system.quantized else ""

    def _part(self, kind: str, label: str, *depends_on: object) -> Path:
        return self.shared / kind / f"{label}-{_digest(depends_on)}"


def compared_with(build: Build, builds: Iterable[Build]) -> Build | None:
    """The system whose grammar a compact one is set against."""
    if not build.system.is_compact:
        return None
    whole = (other for other in builds if not other.system.grammar.filtered)
    others = {other.system.name: other for other in whole if other.shared == build.shared}
    if build.system.name == "greedy" and "vb-pruned" in others:
        return others["vb-pruned"]  # As in Figure 4 of the paper.
    plain = (other for other in others.values() if not other.system.is_compact)
    basis = build.system.grammar, build.system.selection
    alike = (other for other in plain if (other.system.grammar, other.system.selection) == basis)
    return next(alike, others.get("hiero"))


def _digest(value: object) -> str:
    # Without the defaults, so that a setting that is added later renames nothing.
    text = json.dumps(value, sort_keys=True, default=lambda s: s.model_dump(exclude_defaults=True))
    return hashlib.sha256(text.encode()).hexdigest()[:8]
