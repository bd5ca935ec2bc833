"""Optimal control beside what one would write first: a NumPy sweep, and plain collocation."""

from collections.abc import Callable

import casadi
import numpy as np
from scipy.integrate import simpson

from benchmarks.timing import PAPERS, Row, medians, require
from hbvrep.model.file import load_model
from hbvrep.model.model import Model
from hbvrep.model.numeric import initial_state
from hbvrep.solvers.control.optimize import optimize
from hbvrep.solvers.control.problem import pose

COMPANION_OPTIMUM = 5.11059
ALI_OPTIMUM = 5102.5


def numpy_sweep(model: Model, sweeps: int = 40, h: float = 0.05) -> float:
    """The companion's scaled problem by RK4 both ways, averaging old and new controls. Returns the cost."""
    names = "Lambda eta mu0 alpha gamma gamma1 beta gamma2 mu1 w1 w2 w3 w4"
    birth, eta, mu0, alpha, gamma, gamma1, beta, gamma2, mu1, w1, w2, w3, w4 = map(
        model.parameters.get, names.split()
    )
    alpha, vertical = alpha / 100, eta * birth / 100

    def rate(x: np.ndarray, u: np.ndarray) -> np.ndarray:
        (s, a, b, r), (u1, u2) = x, u
        infection = alpha * s * (a + gamma * b)
        return np.array(
            [
                birth - vertical * b - (mu0 + u1) * s - infection,
                infection - (u2 + mu0 + gamma1 + beta) * a,
                beta * a - (mu1 + gamma2 + mu0 - vertical + u2) * b,
                gamma2 * b - mu0 * r + gamma1 * a + u1 * s + (a + b) * u2,
            ]
        )

    def adjoint_rate(p: np.ndarray, given: np.ndarray) -> np.ndarray:
        (p1, p2, p3, p4), (s, a, b, _, u1, u2) = p, given
        return np.array(
            [
                (p1 - p2) * alpha * (a + gamma * b) + p1 * (mu0 + u1) - p4 * u1,
                -w1
                + (p1 - p2) * alpha * s
                + p2 * (u2 + mu0 + gamma1 + beta)
                - p3 * beta
                - p4 * (gamma1 + u2),
                -w2
                + p1 * vertical
                + (p1 - p2) * alpha * gamma * s
                + p3 * (mu1 + gamma2 + mu0 - vertical + u2)
                - p4 * (gamma2 + u2),
                mu0 * p4,
            ]
        )

    def rk4(f: Callable[..., np.ndarray], start: np.ndarray, given: np.ndarray, h: float) -> np.ndarray:
        y, middle = np.tile(start, (len(given), 1)), (given[:-1] + given[1:]) / 2
        for n in range(len(middle)):
            k1 = f(y[n], given[n])
            k2 = f(y[n] + h / 2 * k1, middle[n])
            k3 = f(y[n] + h / 2 * k2, middle[n])
            y[n + 1] = y[n] + h / 6 * (k1 + 2 * k2 + 2 * k3 + f(y[n] + h * k3, given[n + 1]))
        return y

    start, u = initial_state(model), np.zeros((round(model.end / h) + 1, 2))
    for _ in range(sweeps):
        x = rk4(rate, start, u, h)
        p1, p2, p3, p4 = rk4(adjoint_rate, np.zeros(4), np.hstack([x, u])[::-1], -h)[::-1].T
        s, a, b, _ = x.T
        law = np.column_stack([(p1 - p4) * s / w3, ((p2 - p4) * a + (p3 - p4) * b) / w4])
        u = (u + law.clip(0, 1)) / 2
    x = rk4(rate, start, u, h)
    return float(simpson(x[:, 1:3] @ [w1, w2] + u**2 @ [w3, w4] / 2, dx=h))


def plain_collocation(model: Model, intervals: int = 200) -> float:
    """Three Radau points and a constant control on each graded interval, with IPOPT's defaults."""
    problem = pose(model, None)
    points = casadi.collocation_points(3, "radau")
    slopes, _, weights = casadi.collocation_coeff(points)
    t = model.end * np.linspace(0, 1, intervals + 1) ** 2
    x, cost, unknowns, defects = casadi.DM(problem.initial), 0, [], []
    for start, h in zip(t[:-1], np.diff(t), strict=True):
        u, inner = casadi.SX.sym("u", problem.lower.size), casadi.SX.sym("x", problem.initial.size, 3)
        both = problem.dynamics(start + h * casadi.DM(points).T, inner, u, problem.parameters)
        defects.append(casadi.vec(casadi.horzcat(x, inner) @ slopes - h * both[:-1, :]))
        unknowns += [u, casadi.vec(inner)]
        x, cost = inner[:, -1], cost + h * both[-1, :] @ weights
    program = {"x": casadi.vertcat(*unknowns), "f": cost, "g": casadi.vertcat(*defects)}
    solver = casadi.nlpsol(
        "plain", "ipopt", program, {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes"}}
    )
    guess, low, high = (
        np.tile(np.append(controls, np.tile(states, 3)), intervals)
        for controls, states in (
            ((problem.lower + problem.upper) / 2, problem.initial),
            (problem.lower, np.full_like(problem.initial, -np.inf)),
            (problem.upper, np.full_like(problem.initial, np.inf)),
        )
    )
    return float(solver(x0=guess, lbx=low, ubx=high, lbg=0, ubg=0)["f"])


def swept(model: Model) -> float:
    result = optimize(model)
    require(result.converged, result.outcome)
    return float(result.objective)


def compare(model: Model, yardstick: Callable[[Model], float], optimum: float, error: float) -> list[float]:
    """The median times of our sweep and of `yardstick`, once both have reached `optimum`."""
    for solve in (swept, yardstick):
        cost = solve(model)
        require(abs(cost / optimum - 1) <= error, f"{solve.__name__} gives J = {cost}, not {optimum}")
    return medians(lambda: swept(model), lambda: yardstick(model), repeats=3)


def rows() -> list[Row]:
    companion = load_model(PAPERS / "companion" / "models" / "controlled-scaled.yaml")
    ali = load_model(PAPERS / "ali2024" / "models" / "controlled.yaml")
    return [
        Row(
            "the companion's scaled optimum by sweep, to 1e-4",
            "40 sweeps of plain NumPy RK4 at step 0.05",
            *compare(companion, numpy_sweep, COMPANION_OPTIMUM, 1e-4),
            limit=0.1,
        ),
        Row(
            "Ali's four-control optimum by sweep, to 2e-4",
            "Radau collocation with IPOPT's defaults, on 200 graded intervals from a constant guess",
            *compare(ali, plain_collocation, ALI_OPTIMUM, 2e-4),
            limit=0.2,
        ),
    ]
