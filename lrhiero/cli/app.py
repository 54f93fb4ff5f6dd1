"""The entry point: finds the sub-command, and turns failures into messages."""

import logging
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import lrhiero
from lrhiero.allocation import reuse_freed_memory
from lrhiero.errors import LrhieroError, describe_failure
from lrhiero.interrupts import repeat_ctrl_c_after_finalisers

if TYPE_CHECKING:
    from cyclopts import App

_COMMANDS = {
    "Experiments": ("init", "check", "run", "clean", "schema"),
    "Models": ("translate", "serve", "explain", "rules"),
    "Single steps": ("extract", "lm", "tune", "pack", "export"),
}


def main(arguments: Sequence[str] | None = None) -> int:
    reuse_freed_memory()
    repeat_ctrl_c_after_finalisers()
    logging.basicConfig(format="%(message)s", stream=sys.stderr)
    logging.getLogger("lrhiero").setLevel(logging.INFO)
    try:
        status = _app()(arguments, result_action="return_value")
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (LrhieroError, OSError, MemoryError) as error:
        print(f"lrhiero: {describe_failure(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return status or 0


def _app() -> "App":
    from cyclopts import App  # Here, where Ctrl-C is caught.

    app = App(
        name="lrhiero",
        help="Hierarchical phrase-based translation with left-to-right decoding.",
        version=lambda: lrhiero.__version__,
    )
    for group, names in _COMMANDS.items():
        for name in names:
            # By its path, so that only the command that runs is imported.
            app.command(f"lrhiero.cli.{name}:{name}", name=name, group=group)
    return app
