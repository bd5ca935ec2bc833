"""Solve a run or a share of a sweep, or gather a sweep's shares."""

from typing import Any

from hbvrep.runs.compute import compute, compute_part, gather
from hbvrep.runs.setup import RunSpec
from hbvrep.runs.store import load_run, save_run


def run(job: dict[str, Any]) -> None:
    spec = RunSpec.from_dict(job["run"])
    if "part" in job:
        result = compute_part(spec, *job["part"])
    elif job["gather"]:
        result = gather(spec, [load_run(path) for path in job["gather"]])
    else:
        result = compute(spec)
    save_run(result, job["outputs"][0])
