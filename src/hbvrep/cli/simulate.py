"""`hbvrep simulate`."""

import sys
from typing import Annotated

import typer

from hbvrep.cli.common import (
    AsJson,
    Changes,
    ModelPath,
    Times,
    opened,
    print_json,
    times_of,
)


def simulate(
    model: ModelPath,
    at: Times = None,
    method: Annotated[
        str, typer.Option(help="accurate, or at time.step: euler, rk4, semi-implicit.")
    ] = "accurate",
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Solve the ODEs, and print CSV: t, then the states."""
    times = times_of(at)
    with opened(model, changes) as loaded:
        from hbvrep.solvers.ode import simulate as solve
        from hbvrep.text import to_csv

        run = solve(loaded, at=times, method=method)
    columns = {name: run[name].to_numpy().tolist() for name in ("t", *loaded.states)}
    if as_json:
        print_json(columns)
    else:
        sys.stdout.write(to_csv(list(columns), zip(*columns.values(), strict=True)))
