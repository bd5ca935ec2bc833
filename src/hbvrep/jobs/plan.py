"""The plan that the Snakefile follows. It imports little, since every call of Snakemake pays for it."""

import json
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from hbvrep.claims.records import tally
from hbvrep.errors import InputError
from hbvrep.files import PACKAGE, checksum, digest, read_json, write_json
from hbvrep.jobs.fingerprint import code_digest

STATE = Path(".snakemake/hbvrep")


@dataclass(frozen=True)
class Job:
    """`file` holds all that the job is told, and is named by its fingerprint."""

    file: str
    inputs: list[str]
    outputs: list[str]
    caption: str = ""


@dataclass(frozen=True)
class Plan:
    results: str
    jobs: dict[str, Job]  # by "task/paper/name"
    papers: dict[str, dict[str, Any]]  # each one's `short` name, `targets`, and figure ids by what they make

    @property
    def targets(self) -> list[str]:
        return [path for job in self.jobs.values() for path in job.outputs]

    def summary(self) -> str:
        """The tally of the verdicts that are built, and where to look."""
        lines = [""]
        for paper, planned in self.papers.items():
            if (path := Path(self.results, paper, "claims.json")).exists():
                counts = ", ".join(f"{n} {verdict}" for verdict, n in tally(read_json(path)).items() if n)
                missing = "".join(f"; {name} is not reproducible" for name in planned["not_reproducible"])
                lines.append(f"{paper:>14}: {counts or 'no claims'}{missing}")
        places = {"Report": "report/index.html", "Verdicts": "claims.csv"}
        lines += [
            f"{what:>14}: {self.results}/{p}" for what, p in places.items() if Path(self.results, p).exists()
        ]
        return "\n".join([*lines, f"{'Figures':>14}: {self.results}/<paper>/figures/"])


def load_plan(overrides: Mapping[str, Any]) -> Plan:
    """Check the config and plan every job. Bad input ends the process with a message and exit code 2."""
    try:
        return _cached_plan(dict(overrides))
    except (InputError, OSError) as error:
        _stop(str(error))


def _stop(message: str) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(2)


def _cached_plan(overrides: dict[str, Any]) -> Plan:
    sources = [*Path("config").rglob("*"), *Path("notebooks").glob("*.ipynb"), *PACKAGE.rglob("*")]
    files = {
        str(path): checksum(path) for path in sorted(sources) if path.suffix != ".pyc" and path.is_file()
    }
    libraries = code_digest("casadi", "matplotlib", "numba", "numpy", "pandas", "scipy", "sympy", "xarray")
    path = STATE / f"plan-{digest([files, libraries, repr(overrides)])}.json"
    if path.exists():
        data = json.loads(path.read_bytes())
        plan = Plan(data["results"], {key: Job(**job) for key, job in data["jobs"].items()}, data["papers"])
        if all(Path(job.file).exists() for job in plan.jobs.values()):
            return plan
    from hbvrep.jobs.planner import make_plan

    plan = make_plan(overrides)
    write_json(path, vars(plan) | {"jobs": {key: vars(job) for key, job in plan.jobs.items()}})
    return plan


def hold_lock(plan: Plan) -> None:
    """Keep a second run out of the same results. Unlike Snakemake's lock, this one ends with a killed process."""
    import fcntl

    file = os.open(STATE / f"{plan.results}.lock", os.O_CREAT | os.O_WRONLY)  # open until the process ends
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        _stop(f"another run is writing to {plan.results}/; wait for it, or stop it")
    except OSError:
        pass  # some cluster file systems have no locks, and atomic writes still keep each file whole
