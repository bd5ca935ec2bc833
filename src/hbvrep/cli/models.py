"""Commands on one model file."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, blaming, opened, print_json, print_table
from hbvrep.errors import ComputationError, InputError

Times = Annotated[str | None, typer.Option(metavar="T1,T2", help="The times wanted.")]


def _times(text: str | None) -> list[float] | None:
    from hbvrep.model.parser import constant

    with blaming("--at"):
        return None if text is None else [constant(item) for item in text.split(",")]


def _writable(path: Path, model: Path) -> Path:
    if path.is_dir() or path.resolve() == model.resolve():
        raise InputError(
            f"--out {path}: that is {'a folder' if path.is_dir() else 'the model file'}; name a new file"
        )
    return path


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
    times = _times(at)
    with opened(model, changes) as loaded:
        from hbvrep.solvers.ode import simulate as solve
        from hbvrep.text import to_csv

        run = solve(loaded, at=times, method=method)
    columns = {name: run[name].to_numpy().tolist() for name in ("t", *loaded.states)}
    if as_json:
        print_json(columns)
    else:
        sys.stdout.write(to_csv(list(columns), zip(*columns.values(), strict=True)))


def analyze(model: ModelPath, changes: Changes = None, as_json: AsJson = False) -> None:
    """Derive R0, its sensitivity indices, and the equilibria."""
    with opened(model, changes) as loaded:
        from hbvrep.analysis.summary import analyze as derive

        found = derive(loaded)
    if as_json:
        print_json(vars(found) | {"equilibria": [vars(one) for one in found.equilibria]})
        return
    print(f"R0 = {found.r0:.7g}\n   = {found.r0_formula or '(no short formula)'}")
    print_table(["parameter", "sensitivity index"], found.sensitivity.items())
    rows = ([one.kind, "yes" if one.stable else "no", *one.state.values()] for one in found.equilibria)
    print_table(["equilibrium", "stable", *loaded.states], rows)


def optimize(
    model: ModelPath,
    method: Annotated[str, typer.Option(help="sweep or collocation.")] = "sweep",
    controls: Annotated[str | None, typer.Option(metavar="U1,U2", help="Optimize these alone.")] = None,
    out: Annotated[Path | None, typer.Option(help="Save states and controls as NetCDF.")] = None,
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Find the controls that minimize the objective."""
    out = out and _writable(out, model)
    subset = None if controls is None else [name.strip() for name in controls.split(",") if name.strip()]
    with opened(model, changes) as loaded:
        from hbvrep.solvers.control.optimize import optimize as solve
        from hbvrep.study.store import describe, save_run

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


def diffuse(
    model: ModelPath,
    scheme: Annotated[
        str, typer.Option(help="accurate, euler, crank-nicolson, upp or semi-implicit.")
    ] = "accurate",
    out: Annotated[Path | None, typer.Option(help="Save the snapshots as NetCDF.")] = None,
    at: Times = None,
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Solve the reaction-diffusion equations, and print each state's mean and extremes at the last time."""
    out, times = out and _writable(out, model), _times(at)
    with opened(model, changes) as loaded:
        from rich.console import Console
        from rich.progress import Progress

        from hbvrep.solvers.diffusion.diffuse import diffuse as solve
        from hbvrep.solvers.diffusion.grid import spatial_mean
        from hbvrep.study.store import describe, save_run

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


def export(
    model: ModelPath,
    out: Annotated[Path, typer.Option(help="The SBML file to write.", show_default=False)],
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Write the ODEs as SBML Level 3."""
    from hbvrep.files import write_text
    from hbvrep.model.sbml import to_sbml

    out = _writable(out, model)
    with opened(model, changes) as loaded:
        write_text(out, to_sbml(loaded))
    if as_json:
        print_json({"out": str(out)})
    else:
        print(f"Wrote {out}")
