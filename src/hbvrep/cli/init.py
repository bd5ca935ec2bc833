"""`hbvrep init`."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to lay it.", show_default=False)],
    upgrade: Annotated[
        bool,
        typer.Option(
            "--upgrade",
            help="Replace the workflow of an earlier release, with a backup of each file that you edited. "
            "Your config, notebooks and results stay.",
        ),
    ] = False,
) -> None:
    """Lay the workflow, config and notebooks in DIR. No file is overwritten without --upgrade."""
    from hbvrep.project.scaffold import lay_out

    changes = lay_out(folder, upgrade)
    for path, backup in changes.backups.items():
        print(f"You had edited {path}. Your version is now {backup.name}")
    if upgrade and changes.kept:
        print(
            f"Kept your config and notebooks, of which {len(changes.kept)} files differ from the packaged ones."
        )
    for path in () if upgrade else changes.kept:
        print(f"Kept your {path}, which differs from the packaged one.")
    print(f"Wrote {len(changes.written)} files. To build everything, run `snakemake --cores 8` in {folder}")
