"""`hbvrep export`."""

from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, opened, print_json, writable


def export(
    model: ModelPath,
    out: Annotated[Path, typer.Option(help="The SBML file to write.", show_default=False)],
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Write the ODEs and events as SBML Level 3."""
    from hbvrep.files import write_text
    from hbvrep.model.sbml.export import to_sbml

    out = writable(out, model)
    with opened(model, changes) as loaded:
        write_text(out, to_sbml(loaded))
    if as_json:
        print_json({"out": str(out)})
    else:
        print(f"Wrote {out}")
