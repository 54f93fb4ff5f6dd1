"""Ctrl-C at moments when Python would make a mess of it."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def ctrl_c_kills() -> Iterator[None]:
    """For imports, which have nothing to clean up, and may swallow a KeyboardInterrupt or turn it
    into another error."""
    before = signal.getsignal(signal.SIGINT)
    if before is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
