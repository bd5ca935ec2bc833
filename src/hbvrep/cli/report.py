"""`hbvrep report`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, opened, print_json
from hbvrep.errors import ComputationError, InputError


def report(
    model: ModelPath,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for index.html.", show_default=False)],
    changes: Changes = None,
    as_json: AsJson = False,
) -> None:
    """Write one page with all that follows from a model file."""
    if taken := next((path for path in (out, *out.parents) if path.exists() and not path.is_dir()), None):
        raise InputError(f"--out {out}: {taken} is a file; name a folder")
    with opened(model, changes) as loaded:
        from rich.console import Console

        from hbvrep.report.model_page import TITLES, write_model_page

        with Console(stderr=True, quiet=not sys.stderr.isatty()).status("Starting") as status:
            made = write_model_page(loaded, out, status.update)
    if as_json:
        print_json({"out": str(out / "index.html"), **made})
    else:
        print(f"Wrote {out / 'index.html'}")
        for name, reason in made["left_out"].items():
            print(f"  left out, {TITLES[name]}: {reason}")
    for text in made["warnings"]:
        print(f"warning: {text}", file=sys.stderr)
    if made["failed"]:
        raise ComputationError(
            "; ".join(f"{model}: {TITLES[name]}: {why}" for name, why in made["failed"].items())
        )
