"""Short ways to write and solve a model in a test."""

from pathlib import Path

from hbvrep import load_model, simulate

CASES = Path(__file__).parent / "cases"


def ode(equations, initial, end=1, **more):
    return load_model({"equations": equations, "initial": initial, "time": {"end": end}, **more})


def final(model, **options):
    return simulate(model, at=[model.end], **options).to_dataarray().to_numpy().ravel()
