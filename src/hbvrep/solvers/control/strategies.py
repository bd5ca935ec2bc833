"""The optimum for every subset of the controls, and what each averts and spends."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations

import numpy as np
import xarray as xr

from hbvrep.model.expression import Chain, Expr, Name, Number, names, substitute
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array
from hbvrep.solvers.control.economics import frontier
from hbvrep.solvers.control.feasibility import InfeasibleError
from hbvrep.solvers.control.optimize import TOLERANCE, Checked, cross_checked, solve
from hbvrep.solvers.control.solution import Solution
from hbvrep.solvers.results import warned

_CHECKS = ("objective_sweep", "objective_collocation", "method_gap")


def strategies(
    model: Model,
    *,
    cases: Expr | None = None,
    cost: Expr | None = None,
    tolerance: float = TOLERANCE,
    checked: bool = True,
) -> xr.Dataset:
    """Results over `strategy`, by both methods if `checked`. `cases` and `cost` are rates to integrate."""
    subsets = [list(s) for size in range(len(model.controls) + 1) for s in combinations(model.controls, size)]
    rates = [_total(map(Name, model.infected)), cases or _total(model.new_infections.values())]
    rates += [cost or _spending(model), *map(Name, model.controls)]
    checks = np.full((len(subsets), 1 + len(_CHECKS)), np.nan)
    values, errors = np.full((2, len(subsets), len(rates)), np.nan)
    doubts = []
    labels = [" + ".join(subset) or "none" for subset in subsets]
    for k, subset in enumerate(subsets):
        try:
            found = cross_checked(model, subset, tolerance, every=checked).required()
        except InfeasibleError:
            continue
        checks[k] = [found.best.objective, *(found.checks[name] for name in _CHECKS)]
        values[k], errors[k] = _measured(found, rates, tolerance)
        doubts += [f"{labels[k]}: {found.doubt}"] if found.doubt else []
    burden, counted, spent = values[:, :3].T
    # Doing nothing is the baseline even where it breaks a constraint.
    idle = _integrals(solve(replace(model, constraints={}), [], tolerance), rates)
    averted = np.where(np.abs(idle[1] - counted) <= errors[:, 1], 0, idle[1] - counted)
    icer, dominated = frontier(spent, averted, errors[:, 2], errors[:, 1])
    acer = np.divide(
        spent - idle[2], averted, out=np.full_like(spent, np.nan), where=averted > 2 * errors[:, 1]
    )
    columns = dict(zip(("objective", *_CHECKS), checks.T, strict=True))
    columns |= {"feasible": np.isfinite(checks[:, 0]), "burden": burden, "cases": counted, "averted": averted}
    columns |= {"spent": spent, "acer": acer, "icer": icer, "dominated": dominated}
    run = xr.Dataset(
        {name: ("strategy", column) for name, column in columns.items()}
        | {"mean_control": (("strategy", "control"), values[:, 3:] / model.end)},
        coords={"strategy": labels, "control": list(model.controls)},
    )
    return warned(run, *doubts)


def _total(terms: Iterable[Expr]) -> Expr:
    """Their sum, which is undefined if there are none."""
    parts = tuple(terms)
    return Chain("+" * len(parts), (Number(0.0), *parts)) if parts else Number(np.nan)


def _spending(model: Model) -> Expr:
    """What the controls add to the objective or, if that is nothing, what the first budget counts."""
    objective = model.inline(model.objective or Number(0.0))
    if set(names(objective)) & set(model.controls):
        off = {name: Number(min(max(0.0, c.min), c.max)) for name, c in model.controls.items()}
        return Chain("-", (objective, substitute(objective, off)))
    return next((c.expr for c in model.constraints.values() if c.kind == "integral"), Number(0.0))


def _measured(found: Checked, rates: list[Expr], tolerance: float) -> tuple[Array, Array]:
    """The integrals, and their errors. A flat cost fixes them far less well than itself, as the methods show."""
    best = _integrals(found.best, rates)
    other = _integrals(found.other, rates) if found.other.converged and not found.doubt else best
    return best, np.abs(best - other) + tolerance * np.abs(best)


def _integrals(solution: Solution, rates: list[Expr]) -> Array:
    model, knots = solution.problem.model, solution.knots
    points, weights = np.polynomial.legendre.leggauss(3)
    half = np.diff(knots)[:, None] / 2
    t = (knots[:-1, None] + half * (1 + points)).ravel()
    values = {**model.parameters, "t": t} | {str(name): one.values for name, one in solution.at(t).items()}
    return np.array(
        [np.sum((half * weights).ravel() * evaluate_array(model.inline(r), values)) for r in rates]
    )
