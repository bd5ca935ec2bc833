"""`python -m hbvrep.jobs JOB LOG`: what each rule runs. It hands the job to a warm process if there is one."""

import json
import os
import socket
import sys
from contextlib import suppress


def _hand_over(job: str, log: str) -> int | None:
    """The job's exit code, or None if no server takes this kind of job."""
    if not (folder := os.environ.get("HBVREP_SERVERS")):
        return None
    with open(job, "rb") as file, socket.socket(socket.AF_UNIX) as server:  # noqa: PTH123 (pathlib is slow to import)
        try:
            server.connect(f"{folder}/{json.load(file)['task']}")
        except OSError:
            return None
        with suppress(OSError):
            server.sendall(json.dumps([job, log]).encode() + b"\n")
            if answer := server.recv(1):
                return answer[0]
    print(f"error: the job was killed, perhaps for lack of memory (log: {log})", file=sys.stderr)
    return 1


if (code := _hand_over(*sys.argv[1:])) is None:
    from hbvrep.jobs.work import work

    code = work(*sys.argv[1:])
sys.stderr.flush()
os._exit(code)  # tearing the libraries down would take a fifth of a short job's time
