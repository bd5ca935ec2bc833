"""The reaction-diffusion schemes on Guedri's problem: beside py-pde, and at ten times the size."""

import json
import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr

from benchmarks.diffusion_peer import euler_run
from benchmarks.timing import PAPERS, ROOT, Row, medians, require
from hbvrep.model.file import load_model
from hbvrep.model.model import Model
from hbvrep.solvers.diffusion.diffuse import diffuse
from hbvrep.solvers.diffusion.grid import spatial_mean

MODEL = PAPERS / "guedri2025" / "models" / "model.yaml"
MEANS = {"S": 0.616487, "L": 0.095033, "I": 0.137109, "C": 0.049189}  # at t = 30, converged in time
TOLERANCE = 2e-3  # at which `accurate` is within 1e-4 on this problem, as is checked


def rows() -> list[Row]:
    model = load_model(MODEL)
    return [*_warm(model), _whole_process(), *_scaling(model)]


def _near(means: Mapping[str, float], within: float) -> bool:
    return all(abs(means[state] / value - 1) < within for state, value in MEANS.items())


def _error(result: xr.Dataset, reference: xr.Dataset) -> float:
    """The largest, over the states, of the relative max-norm error at the end."""
    return max(
        float(abs(result[s][-1] - reference[s][-1]).max() / abs(reference[s][-1]).max()) for s in MEANS
    )


def _warm(model: Model) -> list[Row]:
    reference, peer = diffuse(model, tolerance=1e-8), euler_run()
    require(_near({s: float(spatial_mean(reference[s])[-1]) for s in MEANS}, 1e-4), "the reference's means")
    require(_near(peer(), 2e-3), "py-pde's means")
    limits = {"euler": 1 / 8, "upp": 1 / 8, "crank-nicolson": 1.0, "accurate": 1 / 4}
    runs = {scheme: partial(diffuse, model, scheme=scheme, tolerance=TOLERANCE) for scheme in limits}
    for scheme, within in {"euler": 1e-3, "crank-nicolson": 1e-3, "accurate": 1e-4}.items():
        require(_error(runs[scheme](), reference) < within, f"the error of {scheme}")
    # At these steps UPP is far from the solution, so it is held to the equations that it does approach.
    require(_error(runs["upp"](), diffuse(_slowed(model))) < 1e-3, "the error of upp")
    theirs, *ours = medians(peer, *runs.values(), repeats=21)
    work = {scheme: f"Guedri's 6,000 steps by `{scheme}`, warm" for scheme in limits}
    work["accurate"] = "Guedri's problem by `accurate`, to 1e-4"
    return [
        Row(work[scheme], "py-pde's compiled Euler stepper, warm", time, theirs, limit)
        for (scheme, limit), time in zip(limits.items(), ours, strict=True)
    ]


def _slowed(model: Model) -> Model:
    """UPP's modified equations, in which each state changes more slowly by the factor 1 + 4Dτ/h²."""
    data = model.to_dict()
    for state, coefficient in data["diffusion"].items():
        factor = f"(1 + 4*{coefficient}*{model.step / model.space.step**2})"
        data["equations"][state] = f"({data['equations'][state]})/{factor}"
        data["diffusion"][state] = f"{coefficient}/{factor}"
    return load_model(data)


def _whole_process() -> Row:
    def run(*command: str | Path) -> None:
        with tempfile.TemporaryDirectory() as empty:
            output = subprocess.check_output(command, cwd=ROOT, env=os.environ | {"HBVREP_CACHE": empty})
        require(_near(json.loads(output)["mean"], 2e-3), f"the means from {command[0]}")

    command = (Path(sys.executable).with_name("hbvrep"), "diffuse", MODEL, "--scheme", "euler", "--json")
    (ours,) = medians(partial(run, *command), repeats=3)
    # Once only: py-pde compiles for long enough to even out the noise.
    (theirs,) = medians(partial(run, sys.executable, "-m", "benchmarks.diffusion_peer"), repeats=1)
    return Row(
        "`hbvrep diffuse --scheme euler`, no cache", "a py-pde script as a whole process", ours, theirs, 1 / 4
    )


def _scaling(model: Model) -> list[Row]:
    """From 101² nodes and 1,000 steps, to 319² nodes or 10,000 steps. Euler is stable on both grids."""
    base = model.with_values({"time.step": 4e-4, "time.end": 0.4})
    larger = {
        "cells": base.with_values({"space.step": 10 / 318}),
        "steps": base.with_values({"time.step": 4e-5}),
    }
    found = []
    for scheme in ("euler", "upp", "crank-nicolson"):
        runs = [partial(diffuse, case, scheme=scheme) for case in (base, *larger.values())]
        means = [float(spatial_mean(run().S)[-1]) for run in runs]
        require(np.allclose(means, means[0], rtol=0.05), f"the means by {scheme} at each size")
        small, *large = medians(*runs, repeats=11)
        found += [
            Row(f"`{scheme}` with ten times the {what}", "101 × 101 nodes, 1,000 steps", time, small, 13)
            for what, time in zip(larger, large, strict=True)
        ]
    for (what, case), limit in zip(larger.items(), (13, 1.05), strict=True):
        work = f"memory of `euler` with ten times the {what}"
        found.append(Row(work, "101 × 101 nodes, 1,000 steps", _peak(case), _peak(base), limit, unit="MB"))
    return found


def _peak(model: Model) -> float:
    """The most memory that a run holds at once. The kernels allocate none, so all of it is traced."""
    tracemalloc.start()
    diffuse(model, scheme="euler")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
