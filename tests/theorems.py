"""Models whose theorems have known answers, and a numerical attack that shares no code with the proofs."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
from scipy.integrate import LSODA
from scipy.linalg import null_space

from hbvrep import analyze, load_model
from hbvrep.analysis.linear import jacobian
from hbvrep.model.expression import evaluate, names
from hbvrep.model.numeric import compile_function
from hbvrep.model.parser import parse
from hbvrep.proofs.audit import audit

FOLDER = Path(__file__).parent / "cases/theorems"
PAPERS = Path(__file__).parents[1] / "config/papers"
with (FOLDER / "answers.csv").open() as file:
    ANSWERS = {row.pop("case"): row for row in csv.DictReader(file)}


@cache
def model(name):
    return load_model(FOLDER / f"{name}.yaml")


@cache
def audited(name):
    return audit(model(name)).theorems


def written(equations, infected=None, **more):
    """A model in which every parameter is 0.5. `infected` holds the new infections of each infected state."""
    known = [*equations, *more.get("controls", ()), "t"]
    parameters = {name: 0.5 for name in names(*map(parse, equations.values())) if name not in known}
    data = {"equations": equations, "initial": dict.fromkeys(equations, 1), "time": {"end": 1}, **more}
    if infected:
        data |= {"infected": list(infected), "new_infections": {k: v for k, v in infected.items() if v}}
    return load_model(data | {"parameters": parameters})


def drawn(model, draw):
    """`model` with random parameters within its domain."""
    while True:
        values = {name: 10 ** draw.uniform(-1.5, 1) for name in model.parameters}
        if all(evaluate(model.inline(condition), model.constants | values) for condition in model.domain):
            return model.with_values(values)


def rates(model, state):
    function = compile_function(model.rates, model.states, tuple(model.constants))
    return np.array(function(state, list(model.constants.values())), dtype=float)


def course(model, start, end, logs):
    """The states, up to `end` or for as many steps as a solution that settles never needs."""
    function = compile_function(model.rates, model.states, tuple(model.constants))
    values = list(model.constants.values())

    def state(y):  # in logarithms, a trough is followed however deep it is
        return np.exp(y.clip(-100, 100)) if logs else y

    def slope(_, y):
        return np.array(function(state(y), values)) / (state(y) if logs else 1)

    solver, states = LSODA(slope, 0, np.log(start) if logs else start, end, rtol=1e-6, atol=1e-6), [start]
    while solver.status == "running" and len(states) < 3000:
        solver.step()
        states.append(state(solver.y))
    return np.transpose(states)


def broken(model, draw, start=None):
    """The theorems that are seen to fail at the values of `model`."""
    found, count = analyze(model), len(model.states)
    free, *endemic = found.equilibria
    near = np.array(list(free.state.values()))
    if start is None:
        start = (near + near.max()) * draw.uniform(0.01, 1, count)
        slopes = np.array([rates(model, draw.uniform(0.1, 1, count)) for _ in range(2 * count)])
        kept = null_space(slopes)
        for group in np.abs(kept @ kept.T) > 1e-9:  # a closed population starts with its own total
            start[group] *= near[group].sum() / start[group].sum() if group.any() else 1
    edges = [start * 10 ** draw.uniform(-1, 1, count) * (np.arange(count) != i) for i in range(count)]
    below, above = found.r0 < 0.999, found.r0 > 1.001
    goals = [free] if below else endemic
    decays = np.abs([np.linalg.eigvals(jacobian(model, one.state)).real for one in [free, *goals]])
    slowest = decays[decays > 1e-9].min(initial=1)
    states = course(model, start, 60 / slowest, above and start.all())
    points = [np.array(list(one.state.values())) for one in goals]
    arrives = any(np.abs(states[:, -1] - point).max() < 1e-3 * (point.max() + 1e-3) for point in points)
    fails = {
        "positivity": any(rates(model, edge)[i] < -1e-12 for i, edge in enumerate(edges)),
        "bounded": not np.abs(states).max() < 1e12,
        "threshold": (below and free.growth > 1e-9) or (above and free.growth < 0),
        "no-endemic-below": below and bool(endemic),
        "one-endemic-above": above and (len(endemic) != 1 or bool(endemic[0].family)),
        "disease-free-global": below and not arrives,
        "endemic-local": above and not all(one.stable for one in endemic),
        "endemic-global": above and not arrives,
    }
    return {name for name, failed in fails.items() if failed}
