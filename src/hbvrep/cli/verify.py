"""`hbvrep verify`."""

from pathlib import Path
from typing import Annotated

import typer

from hbvrep.cli.common import AsJson, Results, print_json


def verify(
    results: Results = Path("results"),
    reference: Annotated[Path, typer.Option(help="The reference file.")] = Path("config/reference.json"),
    update: Annotated[bool, typer.Option("--update", help="Make this run the reference.")] = False,
    as_json: AsJson = False,
) -> None:
    """Compare this run's verdicts and key numbers with the reference. Exit code 1 if they differ."""
    from hbvrep.report.verify import compare, write_reference

    if update:
        write_reference(results, reference)
    found = compare(results, reference)
    if as_json:
        print_json({"agrees": not found.differences, **vars(found)})
    else:
        for line in found.differences:
            print(line)
        extra = f" {len(found.unreferenced)} more are not in the reference." if found.unreferenced else ""
        verdict = (
            f"Differences: {len(found.differences)}, in"
            if found.differences
            else "Agrees with the reference in all"
        )
        print(f"{verdict} {found.compared} verdicts and numbers.{extra}")
    if found.differences:
        raise typer.Exit(1)
