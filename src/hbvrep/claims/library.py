"""Where a check gets a run: from the workflow's results, from an earlier trial, or by solving it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import xarray as xr

from hbvrep.study.compute import compute
from hbvrep.study.fingerprint import code_digest, digest, kind_module
from hbvrep.study.setup import RunSpec
from hbvrep.study.store import load_run, save_run

_SLOW = ("optimize", "procedure", "strategies", "convergence")
_MEMORY_BYTES = 80_000_000


class Library:
    """`stored` maps the digest of a run's spec to its file. Slow trials are kept in `cache`, if given."""

    def __init__(self, stored: Mapping[str, str], cache: Path | None = None) -> None:
        self.stored, self.cache = stored, cache
        self.recent: dict[str, xr.Dataset] = {}
        self.size = 0

    def get(self, spec: RunSpec) -> xr.Dataset:
        key = digest(spec.to_dict())
        if key in self.recent:
            run = self.recent.pop(key)
        else:
            run = load_run(self.stored[key]) if key in self.stored else self._solve(spec, key)
            self.size += run.nbytes
        while self.recent and self.size > _MEMORY_BYTES:
            self.size -= self.recent.pop(next(iter(self.recent))).nbytes
        self.recent[key] = run
        return run

    def _solve(self, spec: RunSpec, key: str) -> xr.Dataset:
        if spec.kind == "optimize":
            spec = replace(spec, settings=spec.settings | {"cross_check": False})
        if self.cache is None or spec.kind not in _SLOW:
            return compute(spec)
        path = self.cache / f"{key}-{code_digest('hbvrep.study.compute', kind_module(spec.kind))}.nc"
        if path.exists():
            return load_run(path)
        run = compute(spec)
        save_run(run, path)
        return run
