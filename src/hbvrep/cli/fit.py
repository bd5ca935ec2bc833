"""`hbvrep fit`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, blaming, opened, print_json, print_table
from hbvrep.errors import ComputationError, InputError

_IN_JSON = ("estimates", "sse", "log_likelihood", "dispersion", "unidentified", "converged", "notes")


def fit(
    model: ModelPath,
    data: Annotated[
        Path,
        typer.Argument(metavar="DATA", help="CSV: time, then states or definitions.", show_default=False),
    ],
    estimate: Annotated[
        str, typer.Option(metavar="A,B", help="Parameters, controls or initial states.", show_default=False)
    ],
    loss: Annotated[str, typer.Option(help="squares, poisson or negative-binomial.")] = "squares",
    bounds: Annotated[
        list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help="Either may be left out. Repeatable.")
    ] = None,
    starts: Annotated[int, typer.Option(min=1, max=1000, help="How many searches.")] = 4,
    level: Annotated[float, typer.Option(help="The confidence level of the intervals.")] = 0.95,
    columns: Annotated[
        list[str] | None, typer.Option(metavar="HEADING=NAME", help="Use this column. Repeatable.")
    ] = None,
    origin: Annotated[
        str | None, typer.Option(help="The time or date at t = 0. By default 0, or the first date.")
    ] = None,
    unit: Annotated[
        str, typer.Option(help="What dates are counted in: day, week, month, year or hour.")
    ] = "day",
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Estimate values from data, with profile intervals."""
    from hbvrep.analysis.fitting.data import read_data
    from hbvrep.analysis.fitting.fit import fit as estimated

    limits = {name: _limits(name, text) for name, text in _pairs("--bounds", bounds, "NAME=LOW:HIGH").items()}
    with opened(model, changes) as loaded:
        pass
    table = read_data(data, loaded, _pairs("--columns", columns, "HEADING=NAME"), origin, unit)
    with blaming(model):
        wanted = [name.strip() for name in estimate.split(",") if name.strip()]
        found = estimated(loaded, table, wanted, loss=loss, bounds=limits, starts=starts, level=level)
    if as_json:
        intervals = {name: list(pair) for name, pair in found.intervals.items()}
        print_json({key: getattr(found, key) for key in _IN_JSON} | {"intervals": intervals})
    else:
        rows = ([name, value, *found.intervals[name]] for name, value in found.estimates.items())
        print_table(["name", "estimate", f"{100 * level:g}% from", "to"], rows)
        numbers = {
            "sum of squares": found.sse,
            "log-likelihood": found.log_likelihood,
            "dispersion": found.dispersion,
        }
        print(
            *(f"{name} = {value:.8g}" for name, value in numbers.items() if value is not None),
            *table.notes,
            sep="\n",
        )
    if not found.converged:
        raise ComputationError(f"{model}: the search did not converge. Try other starting values, or bounds")


def _pairs(option: str, items: list[str] | None, form: str) -> dict[str, str]:
    for item in items or ():
        if "=" not in item:
            raise InputError(f"{option} {item}: expected {form}")
    return {left.strip(): right.strip() for left, right in (item.rsplit("=", 1) for item in items or ())}


def _limits(name: str, text: str) -> tuple[float, float]:
    from hbvrep.model.parser import constant

    with blaming(f"--bounds {name}={text}"):
        low, colon, high = text.partition(":")
        if not colon:
            raise InputError("expected NAME=LOW:HIGH")
        return constant(low) if low else -math.inf, constant(high) if high else math.inf
