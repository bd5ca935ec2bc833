"""`hbvrep optimize`."""

from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, opened, print_json, print_table, writable
from hbvrep.errors import ComputationError


def optimize(
    model: ModelPath,
    method: Annotated[str, typer.Option(help="sweep or collocation.")] = "sweep",
    controls: Annotated[str | None, typer.Option(metavar="U1,U2", help="Optimize these alone.")] = None,
    out: Annotated[Path | None, typer.Option(help="Save states and controls as NetCDF.")] = None,
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Find the controls that minimize the objective."""
    out = out and writable(out, model)
    subset = None if controls is None else [name.strip() for name in controls.split(",") if name.strip()]
    with opened(model, changes) as loaded:
        from hbvrep.runs.store import describe, save_run
        from hbvrep.solvers.control.optimize import optimize as solve

        run = solve(loaded, method=method, controls=subset)
    if out:
        save_run(describe(run, loaded, {"kind": "optimize", "method": method, "controls": subset}), out)
    final = {state: float(run[state][-1]) for state in loaded.states}
    if as_json:
        print_json({"objective": float(run.objective), "converged": bool(run.converged), "final": final})
    else:
        print(f"objective = {float(run.objective):.8g}\n{run.attrs['outcome']}")
        print_table(["state", f"at t = {loaded.end:g}"], final.items())
    if not run.converged:
        raise ComputationError(f"{model}: {run.attrs['outcome']}")
