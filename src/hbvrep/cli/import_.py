"""`hbvrep import`."""

from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, opened, print_json, writable
from hbvrep.errors import InputError


def import_(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An SBML file.", show_default=False)],
    out: Annotated[Path, typer.Option(help="The model file to write.", show_default=False)],
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Turn SBML Level 2 or 3 into a model file."""
    from hbvrep.files import write_text
    from hbvrep.model.file import is_sbml
    from hbvrep.model.sbml.convert import from_sbml
    from hbvrep.model.writing import to_yaml

    out = writable(out, file)
    if not is_sbml(file) or is_sbml(out):
        raise InputError(f"{file} --out {out}: import reads a .xml or .sbml file, and writes a .yaml file")
    with opened(file, changes) as model:
        source = from_sbml(file)
        remarks = [
            f"From {file.name}. SBML has no time span, so check `time`.",
            *source.remarks,
            "For R0 and equilibria, add the keys `infected` and `new_infections`.",
        ]
        write_text(out, to_yaml(model, source.labels, remarks))
    if as_json:
        print_json({"out": str(out)})
    else:
        print(f"Wrote {out}")
