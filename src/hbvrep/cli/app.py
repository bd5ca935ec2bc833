"""The `hbvrep` command, and its exit codes: 0 done, 2 bad input, 1 the computation failed."""

import atexit
import gc
import os
import sys
import warnings
from typing import Annotated

import typer

from hbvrep.cli.analyze import analyze
from hbvrep.cli.audit import audit
from hbvrep.cli.branches import branches
from hbvrep.cli.check import check
from hbvrep.cli.claims import claims
from hbvrep.cli.diffuse import diffuse
from hbvrep.cli.export import export
from hbvrep.cli.fit import fit
from hbvrep.cli.import_ import import_
from hbvrep.cli.init import init
from hbvrep.cli.optimize import optimize
from hbvrep.cli.report import report
from hbvrep.cli.simulate import simulate
from hbvrep.cli.verify import verify
from hbvrep.errors import AccuracyWarning, ComputationError, InputError

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
for command in (
    report,
    simulate,
    analyze,
    audit,
    branches,
    fit,
    optimize,
    diffuse,
    check,
    claims,
    verify,
    init,
    export,
):
    app.command()(command)
app.command("import")(import_)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"hbvrep {version('hbv-replication')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Solve and analyse epidemic models, and inspect the replication of four hepatitis B papers."""


def main() -> None:
    # Imports make many objects and little garbage, and collecting at exit is wasted.
    gc.set_threshold(200_000, 50, 100)
    atexit.register(gc.freeze)
    usual = warnings.formatwarning
    warnings.formatwarning = lambda message, category, *place, **line: (
        f"warning: {message}\n" if category is AccuracyWarning else usual(message, category, *place, **line)
    )
    try:
        app(prog_name="hbvrep")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InputError, ComputationError, OSError, MemoryError) as error:
        print(f"error: {str(error) or 'out of memory'}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
