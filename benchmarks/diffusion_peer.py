"""Guedri's problem as a py-pde user would write it. As a script, it prints each state's mean at the end."""

import json
from collections.abc import Callable

import pde

EQUATIONS = {
    "S": "0.3*laplace(S) + mu*omega*(1 - nu*C) - (mu0 + b*A + epsilon*b*C + gamma3)*S",
    "L": "0.1*laplace(L) + (b*A + epsilon*b*C)*S - (mu0 + sigma)*L",
    "A": "0.5*laplace(A) + sigma*L - (mu0 + gamma1)*A",  # py-pde would read I as the imaginary unit
    "C": "0.01*laplace(C) + mu*omega*nu*C + q*gamma1*A - (mu0 + mu1 + gamma2)*C",
}
CONSTANTS = {
    **{"q": 0.7, "b": 0.0091, "mu": 0.0121, "mu1": 0.01, "mu0": 0.0693, "omega": 0.85, "nu": 0.46},
    **{"epsilon": 0.02, "gamma1": 0.03, "gamma2": 0.02, "gamma3": 0.01, "sigma": 0.04},
}
INITIAL = [
    "5*(1 + 0.5*sin(pi*x/5))*(1 + 0.5*cos(pi*x/5))*(1 + 0.5*cos(pi*y/5))",
    "3*(1 + 0.5*cos(pi*x/5))*(1 + 0.5*sin(pi*y/5))",
    "20*sin(pi*x/10)*cos(pi*y/10)",
    "0.5*cos(pi*x/10)*sin(pi*y/10)",
]


def euler_run() -> Callable[[], dict[str, float]]:
    """A function that takes the 6,000 Euler steps. It compiles once, however often it is called."""
    grid = pde.CartesianGrid([[0, 10], [0, 10]], 100)
    start = pde.FieldCollection.from_scalar_expressions(grid, INITIAL)
    equations = pde.PDE(EQUATIONS, bc={"derivative": 0}, consts=CONSTANTS)
    stepper = pde.EulerSolver(equations, backend="numba", adaptive=False).make_stepper(start, dt=0.005)

    def run() -> dict[str, float]:
        fields = start.copy()
        stepper(fields, 0.0, 30.0)
        return {state: float(field.average) for state, field in zip("SLIC", fields, strict=True)}

    return run


if __name__ == "__main__":
    print(json.dumps({"mean": euler_run()()}))
