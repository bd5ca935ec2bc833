"""Draw compartmental models, and hold their courses and R0 against an independent calculation.

`python -m scripts.differential [COUNT [FIRST_SEED]]` prints a tally, and exits with 1 if a result is wrong in
silence. The other calculation shares no code with the package: each flow is written once as text and once for
CasADi, and SUNDIALS or SciPy solves for the logarithms of the infected states, between the known corners.
R0 is derived by hand.
"""

import sys
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import casadi as ca
import numpy as np
from scipy.integrate import solve_ivp

from hbvrep import AccuracyWarning, ComputationError, InputError, load_model, simulate
from hbvrep.analysis.reproduction import r0

WRONG = 1e-4
# The next is asked only if the last disagrees, since an ill-conditioned run is as hard for a reference.
REFERENCES = (("cvodes", 1e-12), ("cvodes", 1e-14), ("DOP853", 1e-12), ("DOP853", 3e-14))


@dataclass(frozen=True)
class Factor:
    """A function of the time, the middle of the present stretch between corners, and the states."""

    text: str
    value: Callable[[Any, Any, dict[str, Any]], Any] = lambda t, middle, x: 1.0


@dataclass(frozen=True)
class Flow:
    """A parameter, times some states, times some factors."""

    source: str | None
    target: str | None
    rate: str
    states: tuple[str, ...]
    factors: tuple[Factor, ...] = ()
    forcing: tuple[Factor, ...] = ()
    infects: bool = False


@dataclass
class Drawn:
    end: float
    parameters: dict[str, float] = field(default_factory=dict)
    initial: dict[str, float] = field(default_factory=dict)
    flows: list[Flow] = field(default_factory=list)
    corners: list[float] = field(default_factory=list)
    campaigns: list[float] = field(default_factory=list)  # at each, a tenth of S moves to R
    r0: float = 0.0

    @property
    def infected(self) -> list[str]:
        return [state for state in self.initial if state in "EICW"]

    def file(self, *, forced: bool) -> dict[str, Any]:
        equations, new = dict.fromkeys(self.initial, "0"), {}
        for flow in self.flows:
            factors = (*flow.factors, *(flow.forcing if forced else ()))
            text = "*".join([flow.rate, *flow.states, *(f"({factor.text})" for factor in factors)])
            for state, sign in ((flow.source, "-"), (flow.target, "+")):
                if state and (forced or flow.rate != "pulse"):
                    equations[state] += f" {sign} {text}"
            if flow.infects:
                new[flow.target] = f"{new.get(flow.target, 0)} + {text}"
        file = {
            "parameters": self.parameters,
            "equations": equations,
            "initial": self.initial,
            "time": {"end": self.end},
        }
        if not forced:
            return file | {"infected": self.infected, "new_infections": new}
        campaign = {"at": self.campaigns, "set": {"S": "0.9*S", "R": "R + 0.1*S"}}
        return file | ({"events": {"campaign": campaign}} if self.campaigns else {})


def draw(seed: int) -> Drawn:
    """S, I and R, perhaps with the exposed E, carriers C, and vectors V that turn infectious as W."""
    random = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    exposed, carriers, vectors, births, waning = random.random(5) < [0.5, 0.3, 0.25, 0.8, 0.4]
    n, d = between(1, 1e9), Drawn(end=between(30, 36500))
    p, flows = d.parameters, d.flows
    p |= {"gamma": between(1e-2, 10), "mu": between(1e-5, 1e-2) if births else 0.0}
    d.initial = {"S": n, "I": n * between(1e-9, 1e-2), "R": 0.0}
    flows += [Flow("I", "R", "gamma", ("I",))]
    reaches, lasts = 1.0, 1 / (p["gamma"] + p["mu"])  # the chance to become infectious, and for how long
    if exposed:
        p["sigma"], d.initial["E"] = between(1e-2, 10), 0.0
        flows += [Flow("E", "I", "sigma", ("E",))]
        reaches = p["sigma"] / (p["sigma"] + p["mu"])
    if carriers:
        p["kappa"], p["delta"], d.initial["C"] = p["gamma"] * between(0.01, 1), between(1e-4, 1), 0.0
        flows += [Flow("I", "C", "kappa", ("I",)), Flow("C", "R", "delta", ("C",))]
        lasts = (1 + 0.1 * p["kappa"] / (p["delta"] + p["mu"])) / (p["gamma"] + p["kappa"] + p["mu"])
    if waning:
        p["omega"] = between(1e-5, 1e-1)
        flows += [Flow("R", "S", "omega", ("R",))]
    hosts = tuple(d.initial)
    if births:
        p["Lambda"] = p["mu"] * n
        flows += [Flow(None, "S", "Lambda", ()), *(Flow(state, None, "mu", (state,)) for state in hosts)]
    else:
        d.initial["S"] -= d.initial["I"]

    a = p["a"] = between(1, 1e4) / n
    incidence, scale = [
        (Factor("1"), n),
        (Factor(f"1/({' + '.join(hosts)})", lambda t, middle, x: 1 / sum(x[state] for state in hosts)), 1),
        (Factor("1/(1 + a*I)", lambda t, middle, x: 1 / (1 + a * x["I"])), n),
    ][random.integers(3)]
    d.r0, forcing = between(0.5, 20), _forcing(d, random, between)
    p["beta"] = d.r0 / (reaches * lasts * scale)
    biting = [("I", (incidence,))] + [("C", (incidence, Factor("0.1", lambda t, middle, x: 0.1)))] * int(
        carriers
    )
    first = "E" if exposed else "I"
    if vectors:
        p["nu"], size = between(1e-2, 1), n * between(0.1, 10)
        p["born"], p["bite"] = p["nu"] * size, d.r0 * p["nu"] / size
        d.initial |= {"V": size, "W": 0.0}
        flows += [Flow(None, "V", "born", ()), Flow("V", None, "nu", ("V",)), Flow("W", None, "nu", ("W",))]
        flows += [Flow("S", first, "beta", ("S", "W"), (incidence,), forcing, infects=True)]
        flows += [Flow("V", "W", "bite", ("V", state), rest[1:], infects=True) for state, rest in biting]
        p["beta"], p["bite"] = p["beta"] * lasts * p["nu"], p["bite"] / (lasts * p["nu"])
    else:
        flows += [
            Flow("S", first, "beta", ("S", state), factors, forcing, infects=True)
            for state, factors in biting
        ]
    return d


def _forcing(
    d: Drawn, random: np.random.Generator, between: Callable[[float, float], float]
) -> tuple[Factor, ...]:
    """Add any pulse of vaccination or campaigns, and return any season and lockdown."""
    seasons, locks, pulses, campaigns = random.random(4) < [0.4, 0.2, 0.4, 0.15]
    swing, (start, stop, c) = random.uniform(0, 1), np.sort(random.uniform(0, d.end, 3)).tolist()
    width, found = between(0.01, 10), []
    if seasons:
        found += [
            Factor(f"1 + {swing}*cos(2*pi*t/365)", lambda t, m, x: 1 + swing * ca.cos(2 * np.pi * t / 365))
        ]
    if locks:
        d.corners += [start, stop]
        text = f"piecewise(0.3, {start} < t < {stop}, 1)"
        found += [Factor(text, lambda t, middle, x: 1 - 0.7 * (start < middle) * (middle < stop))]
    if pulses:
        d.parameters["pulse"] = between(0.1, 3) / width
        d.corners += [c + k * width for k in (-8, -1, 0, 1, 8)]
        shape = [
            Factor(
                f"max(0, 1 - abs(t - {c})/{width})", lambda t, m, x: ca.fmax(0, 1 - ca.fabs(t - c) / width)
            ),
            Factor(f"exp(-((t - {c})/{width})^2)", lambda t, m, x: ca.exp(-(((t - c) / width) ** 2))),
            Factor(f"1/cosh(3*(t - {c})/{width})^2", lambda t, m, x: 1 - ca.tanh(3 * (t - c) / width) ** 2),
        ][random.integers(3)]
        d.flows += [Flow("S", "R", "pulse", ("S",), forcing=(shape,))]
    if campaigns:
        d.campaigns = random.uniform(0, d.end, 4).tolist()
    return tuple(found)


def _integrator(d: Drawn, logged: list[str], method: str, tolerance: float) -> Any:
    """A function from the states at the start of a stretch to those at its end."""
    units = np.where(np.isin(list(d.initial), logged), 1.0, d.initial["S"] * (1e-9 if logged else 1e-25))
    s, u, span = ca.SX.sym("s"), ca.SX.sym("u", len(d.initial)), ca.SX.sym("span", 2)
    own = dict(zip(d.initial, ca.vertsplit(u * units), strict=True))
    x = {state: ca.exp(value) if state in logged else value for state, value in own.items()}
    rates = dict.fromkeys(d.initial, 0)
    for flow in d.flows:
        size, exponent = d.parameters[flow.rate], sum(own[state] for state in flow.states if state in logged)
        for factor in (*flow.factors, *flow.forcing):
            size *= factor.value(span[0] + s * span[1], span[0] + span[1] / 2, x)
        for state in flow.states:
            size *= 1 if state in logged else x[state]
        for state, sign in ((flow.source, -1), (flow.target, 1)):
            if state:
                rates[state] += sign * size * ca.exp(exponent - (own[state] if state in logged else 0))
    options = {"reltol": tolerance, "abstol": tolerance, "max_num_steps": 10**6}
    options |= {"disable_internal_warnings": True, "show_eval_warnings": False, "linear_solver": "lapacklu"}
    problem = {"t": s, "x": u, "p": span, "ode": span[1] * ca.vertcat(*rates.values()) / units}
    if method != "cvodes":
        rate = ca.Function("rate", [s, u, span], [problem["ode"]])
        return lambda start, low, high: (
            units
            * solve_ivp(
                lambda s, u: rate(s, u, [low, high - low]).full().ravel(),
                (0, 1),
                start / units,
                method,
                rtol=tolerance,
                atol=tolerance,
            ).y[:, -1]
        )
    solver = ca.integrator("reference", "cvodes", problem, 0, 1, options)
    return lambda start, low, high: units * solver(x0=start / units, p=[low, high - low])["xf"].full().ravel()


def reference(d: Drawn, times: np.ndarray, method: str, tolerance: float) -> np.ndarray:
    """A row for each of `times`. A first short stretch lifts the infected states off 0."""
    edges = sorted({1e-3, *times, *d.campaigns, *(corner for corner in d.corners if 1e-3 < corner < d.end)})
    logged = np.isin(list(d.initial), d.infected)
    u = _integrator(d, [], method, tolerance)(np.array([*d.initial.values()]), 0, edges[0])
    u[logged], advance, rows = np.log(u[logged]), _integrator(d, d.infected, method, tolerance), []
    for low, high in pairwise(edges):
        u = advance(u, low, high)
        if high in d.campaigns:
            u[[0, 2]] += [-0.1 * u[0], 0.1 * u[0]]
        if high in times:
            rows.append(np.where(logged, np.exp(np.minimum(u, 700)), u))
    return np.array(rows)


def _judged(compute: Callable[[], Any], error_of: Callable[[Any], float]) -> tuple[str, float]:
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", AccuracyWarning)
        try:
            result = compute()
        except (ComputationError, InputError) as refusal:
            return f"refused: {refusal}", 0.0
    if any(warning.category is AccuracyWarning for warning in warned):
        return f"warned: {warned[0].message}", 0.0
    error = error_of(result)
    return ("undecided", 0.0) if np.isnan(error) else ("right" if error <= WRONG else "wrong", error)


def judge(seed: int) -> dict[str, tuple[str, float]]:
    """The verdict on the course and on R0, with the error. It is undecided if the reference is unsure itself."""
    d = draw(seed)
    times = d.end * np.linspace(0.1, 1, 10)
    # Infection is compared at any depth that a number can hold, and the other states down to a billionth of all.
    floors = np.where(np.isin(list(d.initial), d.infected), 1e-280, 1e-9 * d.initial["S"])

    def gap(rows: np.ndarray, others: np.ndarray) -> float:
        return float(np.max(abs(rows - others) / (abs(others) + floors)))

    def error_of(rows: np.ndarray) -> float:
        found = []
        for method, tolerance in REFERENCES:
            with suppress(RuntimeError), np.errstate(all="ignore"):
                found.append(reference(d, times, method, tolerance))
                if (error := gap(rows, found[-1])) <= WRONG / 10:
                    return error
        return error if error <= WRONG or gap(*found[-2:]) < error / 3 else np.nan

    forced, steady = load_model(d.file(forced=True)), load_model(d.file(forced=False))
    return {
        "course": _judged(lambda: simulate(forced, at=times).to_dataarray().to_numpy().T, error_of),
        "R0": _judged(lambda: r0(steady), lambda value: abs(value / d.r0 - 1)),
    }


def main(count: int = 2000, first: int = 0) -> int:
    tally: Counter[tuple[str, str]] = Counter()
    worst: dict[str, float] = {}
    for seed in range(first, first + count):
        for what, (verdict, error) in judge(seed).items():
            tally[what, verdict.partition(":")[0]] += 1
            worst[what] = max(worst.get(what, 0.0), error)
            if verdict != "right":
                print(f"seed {seed}, {what}: {verdict}", flush=True)
    for what, error in worst.items():
        counts = ", ".join(f"{n} {verdict}" for (of, verdict), n in tally.most_common() if of == what)
        print(f"{what}: {counts}. The largest error without a warning is {error:.1e}.")
    return int(any(verdict == "wrong" for _, verdict in tally))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
