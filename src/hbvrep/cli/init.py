"""`hbvrep init`."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to lay it.", show_default=False)],
) -> None:
    """Lay the workflow, config and notebooks in DIR. No file is overwritten."""
    from hbvrep.project.scaffold import lay_out

    written, kept = lay_out(folder)
    for path in kept:
        print(f"Kept your {path}, which differs from the packaged one.")
    print(f"Wrote {len(written)} files. To build everything, run `snakemake --cores 8` in {folder}")
