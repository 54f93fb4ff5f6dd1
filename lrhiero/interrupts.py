"""Ctrl-C at moments when Python would make a mess of it."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_FINALISER_SECONDS = 0.05


@contextmanager
def ctrl_c_kills() -> Iterator[None]:
    """For imports, which have nothing to clean up, and may swallow a KeyboardInterrupt or turn it
    into another error."""
    before = signal.getsignal(signal.SIGINT)
    if before is signal.SIG_IGN or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def repeat_ctrl_c_after_finalisers() -> None:
    """Python prints and then drops a KeyboardInterrupt that meets a `__del__`."""
    if sys.unraisablehook is sys.__unraisablehook__:
        sys.unraisablehook = _repeat_ctrl_c


def _repeat_ctrl_c(unraisable: "sys.UnraisableHookArgs") -> None:
    if unraisable.exc_type is not KeyboardInterrupt:
        sys.__unraisablehook__(unraisable)
        return
    # At once, it would be dropped again in this very hook.
    main = threading.main_thread().ident
    again = threading.Timer(_FINALISER_SECONDS, signal.pthread_kill, (main, signal.SIGINT))
    again.daemon = True
    again.start()
