"""Snakemake's command line, without its traceback for a Ctrl-C before the first job."""

import sys

from lrhiero.interrupts import ctrl_c_kills

if __name__ == "__main__":
    try:
        with ctrl_c_kills():
            from snakemake.cli import main
        main()
    except KeyboardInterrupt:
        sys.exit(130)
