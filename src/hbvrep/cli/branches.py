"""`hbvrep branches`."""

from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, opened, print_json, print_table
from hbvrep.errors import InputError


def branches(
    model: ModelPath,
    over: Annotated[
        str,
        typer.Option(
            metavar="NAME=LOW:HIGH", help="A parameter or a control, and its range.", show_default=False
        ),
    ],
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Find the folds, Hopf points and branch points along a parameter."""
    name, _, bounds = over.partition("=")
    if bounds.count(":") != 1:
        raise InputError(f"--over {over}: expected NAME=LOW:HIGH, as in beta=0.1:2")
    with opened(model, changes) as loaded:
        from hbvrep.analysis.bifurcations import branches as follow

        found = follow(loaded, {name.strip(): bounds.split(":")})
    if as_json:
        points = [vars(point) for point in found.points]
        print_json({"parameter": found.parameter, "points": points, "notes": found.notes})
        return
    if found.points:
        rows = ([point.kind, point.value, *point.state.values()] for point in found.points)
        print_table(["point", found.parameter, *loaded.states], rows)
    else:
        print("No fold, Hopf point or branch point was found in this range.")
    for note in found.notes:
        print(note)
