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
    show: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="States, definitions or parameters, in place of the states."),
    ] = None,
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Solve the ODEs, and print CSV: t, then the states."""
    times = times_of(at)
    with opened(model, changes) as loaded:
        from hbvrep.solvers.ode import tabulate
        from hbvrep.text import to_csv

        shown = None if show is None else [name.strip() for name in show.split(",")]
        table = tabulate(loaded, at=times, method=method, show=shown)
    columns = {name: column.tolist() for name, column in {"t": table.times, **table.columns}.items()}
    if as_json:
        print_json(columns)
    else:
        sys.stdout.write(to_csv(list(columns), zip(*columns.values(), strict=True)))
