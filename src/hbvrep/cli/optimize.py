"""`hbvrep optimize`."""

from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, opened, print_json, print_table, writable
from hbvrep.errors import ComputationError


def optimize(
    model: ModelPath,
    method: Annotated[
        str | None,
        typer.Option(help="sweep, collocation or both. By default, one that can solve the problem."),
    ] = None,
    controls: Annotated[str | None, typer.Option(metavar="U1,U2", help="Optimize these alone.")] = None,
    out: Annotated[Path | None, typer.Option(help="Save states and controls as NetCDF.")] = None,
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Find the controls that minimize the cost within the constraints."""
    out = out and writable(out, model)
    subset = None if controls is None else [name.strip() for name in controls.split(",") if name.strip()]
    with opened(model, changes) as loaded:
        from hbvrep.runs.store import describe, save_run
        from hbvrep.solvers.control.optimize import optimize as solve
        from hbvrep.solvers.results import spare

        run = solve(loaded, method=method, controls=subset)
    if out:
        save_run(
            describe(run, loaded, {"kind": "optimize", "method": run.attrs["method"], "controls": subset}),
            out,
        )
    final = {state: float(run[state][-1]) for state in loaded.states}
    bounded, switches = (run.get(spare(name, loaded)) for name in ("constrained", "switch_time"))
    constraints = (
        {} if bounded is None else dict(zip(loaded.constraints, bounded.values.tolist(), strict=True))
    )
    checks = {
        name: float(run[name])
        for name in ("objective_sweep", "objective_collocation", "method_gap")
        if name in run
    }
    if as_json:
        rows = () if switches is None else switches.to_pandas().iterrows()
        found = {"objective": float(run.objective), "converged": bool(run.converged), "final": final}
        found |= {"method": run.attrs["method"], "constraints": constraints, **checks}
        print_json(found | {"switches": {name: times.dropna().tolist() for name, times in rows}})
    else:
        print(f"objective = {float(run.objective):.8g}\n{run.attrs['method']}: {run.attrs['outcome']}")
        if checks:
            print(f"the two methods differ by a share of {checks['method_gap']:.2g}")
        print_table(["state", f"at t = {loaded.end:g}"], final.items())
        if constraints:
            print_table(["constraint", "value"], constraints.items())
    if not run.converged:
        raise ComputationError(f"{model}: {run.attrs['outcome']}")
