"""`hbvrep check`."""

from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, opened, print_json
from hbvrep.errors import InputError


def check(
    model: Annotated[
        Path | None, typer.Argument(metavar="[MODEL]", help="A model file.", show_default=False)
    ] = None,
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Validate one model file, or the whole config."""
    counts: dict[str, int]
    if model is not None:
        with opened(model, changes) as loaded:
            counts = {key: len(getattr(loaded, key)) for key in ("states", "parameters", "controls")}
    elif changes:
        raise InputError("--set needs a MODEL")
    else:
        from hbvrep.project.config import load_project

        papers = load_project().papers.values()
        counts = {"papers": len(papers), "runs": sum(len(paper.setup.runs) for paper in papers)}
        counts |= {key: sum(len(getattr(paper, key)) for paper in papers) for key in ("figures", "claims")}
    if as_json:
        print_json({"valid": True, **counts})
    else:
        print(
            f"{model or 'config'} is valid. " + ", ".join(f"{key}: {count}" for key, count in counts.items())
        )
