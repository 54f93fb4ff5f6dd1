import errno
import logging

import pytest

from lrhiero.workflow.failures import describe_stop, explain_full_disk, if_there_is_room

FULL = OSError(errno.ENOSPC, "Error writing bytes to file. Detail: [errno 28]")


def test_only_a_want_of_room_gets_the_remedy():
    assert describe_stop(FULL).startswith("No space left on device. Make room")
    assert describe_stop(OSError(errno.EACCES, "Permission denied", "a")) == "a: Permission denied"


def test_a_record_is_skipped_only_for_want_of_room():
    with if_there_is_room():
        raise FULL
    with pytest.raises(PermissionError), if_there_is_room():
        raise OSError(errno.EACCES, "Permission denied")


def test_snakemakes_own_failure_to_write_is_explained(monkeypatch):
    logger = logging.getLogger("snakemake.logging")
    monkeypatch.setattr(logger, "filters", [])
    monkeypatch.setattr(logging, "raiseExceptions", True)
    explain_full_disk()
    record = logging.makeLogRecord({"levelno": logging.ERROR, "msg": f"Traceback: ... {FULL}"})
    assert logger.filter(record) and record.getMessage() == describe_stop(FULL)
