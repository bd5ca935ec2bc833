"""Where a check gets a run: from the workflow's results, from an earlier trial, or by solving it."""

from collections.abc import Mapping
from dataclasses import replace

import xarray as xr

from hbvrep.files import digest
from hbvrep.runs.compute import compute
from hbvrep.runs.setup import RunSpec
from hbvrep.runs.store import load_run

_MEMORY_BYTES = 80_000_000


class Library:
    """`stored` maps the digest of a run's spec to its file."""

    def __init__(self, stored: Mapping[str, str]) -> None:
        self.stored = stored
        self.recent: dict[str, xr.Dataset] = {}
        self.size = 0

    def get(self, spec: RunSpec) -> xr.Dataset:
        key = digest(spec.to_dict())
        if key in self.recent:
            run = self.recent.pop(key)
        else:
            run = load_run(self.stored[key]) if key in self.stored else self._solve(spec)
            self.size += run.nbytes
        while self.recent and self.size > _MEMORY_BYTES:
            self.size -= self.recent.pop(next(iter(self.recent))).nbytes
        self.recent[key] = run
        return run

    def _solve(self, spec: RunSpec) -> xr.Dataset:
        if spec.kind == "optimize":
            spec = replace(spec, settings=spec.settings | {"cross_check": False})
        return compute(spec)
