"""Runs one stage function as a job.

    python -m lrhiero.workflow.job grammar.scoring.score_rules

Its arguments may be too long for a command, so they come on standard input, each ended by a NUL:

    --counts A B --output C --settings JSON --log RULE-DETAIL.log --threads N --mem-mb N

Each other option names a parameter that takes paths. The JSON object holds the remaining ones, and
under keys that start with `_`, what only the job's recipe needs.

The job's messages go to standard output. The workflow sends standard error to the log, which keeps
from the terminal what the interpreter prints when Ctrl-C meets it as it starts or ends.
"""

import json
import os
import socket
import sys

SOCKET_VARIABLE = "LRHIERO_WARM_SOCKET"
"""Where the process of `warm.py` listens, if the run has one."""

KILLED = (
    "A job was killed, perhaps for want of memory, or has crashed. Run again, if need be with "
    "fewer --cores or a lower resources.memory_mb: finished jobs are kept"
)


def main(function_path: str) -> int:
    arguments = os.fsdecode(sys.stdin.buffer.read()).split("\0")[:-1]
    # NumPy has sized its thread pool in the warm process, for one thread.
    if SOCKET_VARIABLE in os.environ and arguments[arguments.index("--threads") + 1] == "1":
        with socket.socket(socket.AF_UNIX) as connection:
            if _is_answered(connection):
                return _hand_over(connection, function_path, arguments)

    from lrhiero.workflow.runner import run_job

    return run_job(function_path, arguments)


def _is_answered(connection: socket.socket) -> bool:
    try:
        connection.connect(os.environ[SOCKET_VARIABLE])
        return bool(connection.recv(1))
    except OSError:
        return False


def _hand_over(connection: socket.socket, function_path: str, arguments: list[str]) -> int:
    socket.send_fds(connection, [b"."], [1, 2])
    connection.sendall(json.dumps([function_path, arguments, dict(os.environ)]).encode() + b"\n")
    try:
        status = connection.recv(1)
    except KeyboardInterrupt:
        connection.recv(1)  # The job was interrupted too, and is clearing up.
        return 130
    if not status:
        for stream in (sys.stdout, sys.stderr):
            print(KILLED, file=stream)
    return status[0] if status else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
