"""What one job takes of time, memory and disk, for the record of its cost."""

import os
import resource
import time
from collections.abc import Iterable
from contextlib import suppress
from glob import escape
from pathlib import Path

from lrhiero.workflow.footprint import disk_bytes

_STATUS = Path("/proc/self/status")


class JobUsage:
    def __init__(self, paths: Iterable[Path]) -> None:
        """Of a job's `paths`, those that do not exist at its start are its outputs."""
        self._started = time.monotonic()
        self._outputs = [path for path in paths if not os.path.lexists(path)]
        self._disk = self._peak_disk = self._peak_held = 0

    def look(self, _: object = None) -> None:
        """Call now and then, for the peaks that the system does not keep."""
        with suppress(OSError):
            scratch = [s for p in self._outputs for s in p.parent.glob(f".*.{escape(p.name)}")]
            self._disk = disk_bytes([*self._outputs, *scratch], shared=False)
        self._peak_disk = max(self._peak_disk, self._disk)
        self._peak_held = max(self._peak_held, _status_bytes("RssAnon") or 0)

    def totals(self) -> dict[str, float]:
        """`held_mb` is without mapped files, which the system can drop when memory is short."""
        self.look()
        own, children = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        # On Linux getrusage would count the memory of Snakemake, from which this was forked.
        peak = _status_bytes("VmHWM") or own.ru_maxrss
        return {
            "cpu_seconds": round(sum(each.ru_utime + each.ru_stime for each in (own, children)), 3),
            "wall_seconds": round(time.monotonic() - self._started, 3),
            "peak_mb": peak >> 20,
            "held_mb": (self._peak_held or peak) >> 20,
            "output_bytes": self._disk,
            "peak_disk_bytes": self._peak_disk,
        }


def _status_bytes(field: str) -> int | None:
    with suppress(OSError, IndexError):
        return int(_STATUS.read_text().partition(f"{field}:")[2].split()[0]) << 10
    return None
