"""`lrhiero clean`."""

from contextlib import chdir
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from lrhiero.errors import LrhieroError

if TYPE_CHECKING:
    from lrhiero.workflow.cleaning import Part

Flag = Annotated[bool, Parameter(negative="")]

_MAX_SPARED_LINES = 20


def clean(
    config: Path | None = None,
    /,
    *,
    remove: Flag = False,
    intermediate: Flag = False,
    directory: Path = Path(),
) -> None:
    """List the results that a config has no use for, with their sizes, and remove them if asked.

    Parameters
    ----------
    config
        By default config.yaml, or else the built-in experiment.
    remove
        Remove what is listed. Without it nothing is changed.
    intermediate
        Also the files that only finished jobs read, such as counts. A run makes them again if a
        new system needs them.
    directory
        Where results/ is.
    """
    from lrhiero.workflow.run import default_config

    config = (config or default_config(directory)).absolute()
    with chdir(directory):
        _clean(config, remove, intermediate)


def _clean(config: Path, removes: bool, with_intermediate: bool) -> None:
    from lrhiero.cli.tables import printable
    from lrhiero.config.corpus import files_in
    from lrhiero.corpus.config_file import load_experiment
    from lrhiero.corpus.reading.space import format_size
    from lrhiero.experiment_paths import results_folder
    from lrhiero.workflow import cleaning
    from lrhiero.workflow.inventory import take_inventory

    experiment = load_experiment(config)
    results = results_folder(experiment)
    if not results.is_dir():
        print(f"There are no results in {results.absolute()}.")
        return
    for folder in (results.parent, results):
        if removes and folder.is_symlink():
            raise LrhieroError(f"{folder} is a symbolic link, and nothing behind one is removed")

    def freed(parts: list["Part"]) -> int:
        return sum(size for _, size in cleaning.measure(parts))

    with cleaning.while_no_run(results):
        users_files = [config, *(file.path for file in files_in(experiment.pairs) if file.path)]
        survey = cleaning.survey(results, take_inventory(config), users_files)
        parts = [p for p in survey.parts if with_intermediate or p.reason != "intermediate"]
        total = freed(parts)
        more = freed(survey.parts) - total
        if parts:
            print(f"{'Size':>10}  {'Frees':>10}  {'Why':<12}  Part")
        for part, sizes in zip(parts, cleaning.measure(parts), strict=True):
            size, frees = map(format_size, sizes)
            print(f"{size:>10}  {frees:>10}  {part.reason:<12}  {printable(part.name)}")
        for path, cause in survey.spared[:_MAX_SPARED_LINES]:
            print(f"Stays: {printable(str(path))} ({cause})")
        if unlisted := survey.spared[_MAX_SPARED_LINES:]:
            print(f"Stays: {len(unlisted):,} more")
        if removes:
            cleaning.remove(results, parts)

    if not parts:
        print(f"Nothing to remove in {results}.")
    elif removes:
        print(f"Freed {format_size(total)}.")
    else:
        print(f"Nothing was removed. With --remove, this frees {format_size(total)}.")
    if more:
        print(f"--intermediate adds {format_size(more)} that only finished jobs read.")
