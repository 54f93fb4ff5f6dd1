"""Snakemake's command line, with all cores by default and no traceback for an early Ctrl-C."""

import sys

from lrhiero.interrupts import ctrl_c_kills
from lrhiero.workflow.failures import explain_full_disk


def main() -> int:
    with ctrl_c_kills():
        from snakemake.cli import args_to_api, parse_args, parse_cores
        from snakemake.exceptions import print_exception

    explain_full_disk()
    try:
        parser, given = parse_args(sys.argv[1:])
        # Under a cluster's executor, which a profile may name, --cores would cap each job's threads
        # at the cores of the machine that only submits them.
        if given.executor in (None, "local") and not (given.cores or given.jobs):
            given.cores = parse_cores("all")
        return 0 if args_to_api(given, parser) else 1
    except Exception as error:
        print_exception(error)
        return 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
