"""A calm terminal. Snakemake has a paragraph for each job, which stays in its log file."""

import logging
import re
import sys

from lrhiero.workflow.job import KILLED

_CHATTER = ("job_info", "group_info", "job_started", "job_finished", "resources_info", "progress")
_DEATH = re.compile(r"died with <Signals\.SIG(?!INT|TERM)\w+: \d+>")
_NEEDLESS = ("Select jobs", "RuleException", "Removing temporary")


def shorten_snakemake_output() -> None:
    for handler in logging.getLogger("snakemake.logging").handlers:
        if handler.name == "DefaultStreamHandler":
            handler.addFilter(_Brief())


class _Brief(logging.Filter):
    def __init__(self) -> None:
        super().__init__()
        self._failed: set[int] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        fields = vars(record)
        event = str(fields.get("event"))
        if event == "job_error":
            if fields["jobid"] not in self._failed:
                self._failed.add(fields["jobid"])
                _say(f"{fields['rule_name']} failed. Its log is {', '.join(fields['log'])}")
        elif _DEATH.search(record.getMessage()):
            _say(KILLED)
        elif event not in _CHATTER:
            return not record.getMessage().startswith(_NEEDLESS)
        return False


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
