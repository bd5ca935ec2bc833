"""Warm solves and sweeps beside libRoadRunner, and growth with the number of states.

If HBVREP_SBML names a folder of SBML files, ten of them, evenly spaced by name, join our own models.
"""

import os
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np
import roadrunner

from benchmarks.timing import PAPERS, Row, medians, require
from hbvrep import Model, load_model, simulate
from hbvrep.model.expression import names
from hbvrep.model.sbml.export import to_sbml
from hbvrep.runs.simulation_sweep import sweep

ACCURACY = 1e-6  # of each state's largest value
TOLERANCES = [10 ** (-k / 2) for k in range(8, 27)]
PEER = "libRoadRunner, at the loosest tolerance that is as accurate"
Solver = Callable[[float], np.ndarray]


def _models() -> list[Model]:
    ours = [model for model in map(load_model, sorted(PAPERS.glob("*/models/*.yaml"))) if not model.space]
    files = sorted(Path(folder).glob("*.xml")) if (folder := os.environ.get("HBVREP_SBML")) else []
    return ours + [load_model(path) for path in files[:: max(len(files) // 10, 1)][:10]]


def _changed(model: Model) -> str:
    """A parameter of the equations on which no initial value depends."""
    fixed = names(*map(model.inline, model.initial.values()))
    return next(name for name in names(*model.rates) if model.parameters.get(name) and name not in fixed)


def _peer(model: Model, name: str, peaks: np.ndarray) -> Callable[[float], Solver]:
    """Its absolute tolerance follows the relative one, in proportion to the smallest state's peak."""
    engine = roadrunner.RoadRunner(to_sbml(model))
    engine.integrator.maximum_num_steps = 10**6
    engine.timeCourseSelections = engine.model.getFloatingSpeciesIds()

    def solve(value: float) -> np.ndarray:
        engine.reset()
        for parameter in model.changed_by_events:
            engine[parameter] = model.parameters[parameter]
        engine[name] = value
        return engine.simulate(0, model.end, 201)

    def at(tolerance: float) -> Solver:
        engine.integrator.relative_tolerance = tolerance
        engine.integrator.absolute_tolerance = tolerance * min(1.0, peaks[peaks > 0].min(initial=1.0))
        return solve

    return at


def _loosest(at: Callable[[float], Solver], value: float, exact: np.ndarray, what: str) -> Solver:
    for tolerance in TOLERANCES:
        result = (solver := at(tolerance))(value)
        found = np.asarray(result.to_dataarray().T if hasattr(result, "to_dataarray") else result)
        if (abs(found - exact) <= ACCURACY * abs(exact).max(axis=0) + 1e-20).all():
            break
    else:
        require(False, f"{what} does not reach the other's tightest solution")
    return solver


def _contenders(model: Model) -> tuple[Solver, Solver, Solver]:
    """Ours and theirs at the loosest tolerances that are accurate, and ours at its default."""
    name = _changed(model)

    def ours(value: float, **options: float) -> np.ndarray:
        return simulate(model.with_values({name: value}), **options)

    exact = ours(value := model.parameters[name], tolerance=1e-12).to_dataarray().to_numpy().T
    theirs = _loosest(
        _peer(model, name, abs(exact).max(axis=0)), value, exact, f"libRoadRunner on {model.name}"
    )
    return (
        _loosest(lambda tolerance: partial(ours, tolerance=tolerance), value, exact, model.name),
        theirs,
        ours,
    )


def _each(solver: Solver, values: list[float]) -> None:
    for value in values:
        solver(value)


def _warm() -> list[Row]:
    times = []
    for model in _models():
        values = (model.parameters[_changed(model)] * np.linspace(0.99, 1.01, 20)).tolist()
        times.append(medians(*(partial(_each, solver, values) for solver in _contenders(model))))
    ours, theirs, default = (50 * geometric_mean(column) for column in zip(*times, strict=True))
    work = f"warm `simulate` at new values, to 1e-6: the geometric mean over {len(times)} models"
    return [
        Row(work, PEER, ours, theirs, 1.5, "ms"),
        Row("the same at the default tolerance of 1e-10", PEER, default, theirs, 1.5, "ms"),
    ]


def _sweep() -> Row:
    model = load_model(PAPERS / "khan2023/models/model.yaml")
    name, theirs = _changed(model), _contenders(model)[1]
    values = (model.parameters[name] * np.linspace(0.5, 1.5, 10_000)).tolist()
    ours = partial(sweep, model, {name: values}, partial=False)
    last = ours(range(9_999, 10_000))[list(model.states)].isel(t=-1).to_dataarray().to_numpy().ravel()
    exact = np.asarray(theirs(values[-1]))
    require((abs(last - exact[-1]) <= 10 * ACCURACY * abs(exact).max(axis=0)).all(), "the sweep's last point")
    spent = medians(lambda: ours(range(10_000)), lambda: _each(theirs, values), repeats=3)
    return Row("a sweep of 10,000 parameter sets of Khan's model", "a libRoadRunner loop, to 1e-6", *spent, 1)


def _ring(towns: int) -> Model:
    """Seasonal SEIRS in towns of different sizes, each infecting the next."""
    equations, initial = {}, {}
    for i in range(towns):
        force = f"beta*S{i}*(I{i} + 0.1*I{(i - 1) % towns})"
        equations |= {f"S{i}": f"R{i}/300 - {force}", f"E{i}": f"{force} - E{i}/3"}
        equations |= {f"I{i}": f"E{i}/3 - I{i}/5", f"R{i}": f"I{i}/5 - R{i}/300"}
        initial |= {f"S{i}": 1 + i % 5 / 10, f"E{i}": 0, f"I{i}": 1e-3, f"R{i}": 0}
    season = {"beta": "0.5*(1 + 0.2*cos(2*pi*t/365))"}
    return load_model(
        {"definitions": season, "equations": equations, "initial": initial, "time": {"end": 3650}}
    )


def _allocated(model: Model) -> float:
    tracemalloc.start()
    simulate(model)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _growth() -> list[Row]:
    large, small = _ring(50), _ring(5)
    simulate(_ring(1))
    memory = [_allocated(large), _allocated(small)]
    gap = simulate(large)[list(small.states)] - simulate(small)
    require(abs(gap).to_dataarray().max() < 1e-8, "a ring that repeats a smaller one")
    spent = medians(lambda: simulate(large), lambda: simulate(small))
    return [
        Row("`simulate` with ten times the states", "20 states in a ring of towns", *spent, 13),
        Row(
            "memory of a first `simulate` with ten times the states",
            "20 states in a ring of towns",
            *memory,
            13,
            "MB",
        ),
    ]


def rows() -> list[Row]:
    return [*_warm(), _sweep(), *_growth()]
