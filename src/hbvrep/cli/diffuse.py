"""`hbvrep diffuse`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import (
    AsJson,
    Changes,
    ModelPath,
    Times,
    opened,
    print_json,
    print_table,
    times_of,
    writable,
)
from hbvrep.solvers.diffusion.schemes import NAMES


def diffuse(
    model: ModelPath,
    scheme: Annotated[str, typer.Option(help=f"accurate, {', '.join(NAMES)}.")] = "accurate",
    out: Annotated[Path | None, typer.Option(help="Save the snapshots as NetCDF.")] = None,
    at: Times = None,
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Solve the reaction-diffusion equations, and print each state's mean and extremes at the last time."""
    out, times = out and writable(out, model), times_of(at)
    with opened(model, changes) as loaded:
        from rich.console import Console
        from rich.progress import Progress

        from hbvrep.runs.store import describe, save_run
        from hbvrep.solvers.diffusion.diffuse import diffuse as solve
        from hbvrep.solvers.diffusion.grid import spatial_mean

        with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
            task = bar.add_task("Solving", total=1)
            run = solve(
                loaded, scheme=scheme, at=times, progress=lambda done: bar.update(task, completed=done)
            )
    if out:
        save_run(describe(run, loaded, {"kind": "diffuse", "scheme": scheme}), out)
    last = run[list(loaded.states)].isel(t=int(run["t"].argmax("t")))
    reduced = {"mean": spatial_mean(last), "min": last.min(), "max": last.max()}
    found = {key: {state: float(values[state]) for state in loaded.states} for key, values in reduced.items()}
    if as_json:
        print_json(found)
    else:
        rows = ([state, *(column[state] for column in found.values())] for state in loaded.states)
        print_table([f"at t = {float(last['t']):g}", *found], rows)
