"""What a run says when it cannot go on, above all for want of disk."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager

from lrhiero.errors import NO_ROOM, LrhieroError, describe_failure, lacks_room

_REMEDY = "Make room (`lrhiero clean` lists what can go), and run again: finished jobs are kept"


def describe_stop(error: LrhieroError | OSError | MemoryError) -> str:
    cause = describe_failure(error)
    return f"{cause}. {_REMEDY}" if lacks_room(error) else cause


@contextmanager
def if_there_is_room() -> Iterator[None]:
    """For records that a run can do without."""
    try:
        yield
    except OSError as error:
        if not lacks_room(error):
            raise


def explain_full_disk() -> None:
    """Snakemake would print a traceback for each line of its log, and blame permissions."""
    logging.raiseExceptions = False
    logging.getLogger("snakemake.logging").addFilter(_reword)


def _reword(record: logging.LogRecord) -> bool:
    for code in NO_ROOM if record.levelno >= logging.ERROR else ():
        if f"[Errno {code}]" in record.getMessage():
            record.msg, record.args = describe_stop(OSError(code, os.strerror(code))), ()
    return True
