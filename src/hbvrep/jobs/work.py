"""Doing one job, with its log."""

import gc
import json
import resource
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path

from hbvrep.errors import ComputationError, InputError
from hbvrep.files import read_json


def _usage() -> dict[str, float]:
    """What the job took, for setting a cluster's resources."""
    used = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"cpu_seconds": round(used.ru_utime + used.ru_stime, 2), "peak_mb": round(megabytes)}


def work(job: str, log: str) -> int:
    """Do the job with its output in `log`. A failure gets one line on the terminal, and its traceback in the log."""
    gc.set_threshold(200_000, 20, 20)  # jobs are short, so frequent collection is time lost
    spec = read_json(job)
    try:
        with Path(log).open("w", encoding="utf-8") as file, redirect_stdout(file), redirect_stderr(file):
            try:
                import_module(f"hbvrep.jobs.{spec['task']}").run(spec)
            except Exception:
                with suppress(OSError):
                    traceback.print_exc()
                raise
            print(json.dumps(_usage()))
    except Exception as error:
        expected = isinstance(error, InputError | ComputationError | OSError)
        cause = str(error) if expected else f"{type(error).__name__}: {error}"
        print(f"error: {spec['title']} failed: {cause} (log: {log})", file=sys.stderr)
        return 1
    return 0
