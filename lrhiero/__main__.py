"""`python -m lrhiero`."""

import sys

from lrhiero.cli.app import main

sys.exit(main())
