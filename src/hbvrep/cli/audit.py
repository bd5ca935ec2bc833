"""`hbvrep audit`."""

import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from hbvrep.cli.common import AsJson, Changes, ModelPath, opened, print_json, print_table
from hbvrep.proofs.result import THEOREMS, at_own_values, unrepeated

Brief = Annotated[bool, typer.Option("--brief", help="Print the table alone, without the arguments.")]


@contextmanager
def _progress() -> Iterator[Callable[[str, str], None]]:
    """A line on standard error that follows each step in a terminal, and each theorem elsewhere."""
    from rich.console import Console
    from rich.text import Text

    console, begun = Console(stderr=True), set()
    with console.status("") as status:

        def report(theorem: str, step: str) -> None:
            line = f"[{list(THEOREMS).index(theorem) + 1}/{len(THEOREMS)}] {theorem}"
            status.update(Text(f"{line}: {step}"))
            if not console.is_terminal and theorem not in begun:
                begun.add(theorem)
                print(line, file=sys.stderr)

        yield report


def _explain(name: str, one: dict[str, Any]) -> None:
    def say(text: str) -> None:
        print(textwrap.fill(text, 110, initial_indent="  ", subsequent_indent="  "))

    print(f"\n{name}: {one['status']} ({one['method']})")
    say(one["statement"])
    for step in one["argument"]:
        say(step["text"])
        print("".join(f"      {formula}\n" for formula in step["formulas"]), end="")
    for attempt in one["tried"]:
        say(attempt)
    if one["flags"]:
        print(f"  To reproduce it: {one['flags']}")
    if one["condition"]:
        print(f"  It holds if{' and only if' * one['sharp']} {one['condition']}")


def audit(model: ModelPath, changes: Changes = None, brief: Brief = False, as_json: AsJson = False) -> None:
    """Prove or disprove the standard theorems: positivity, bounds, the threshold, uniqueness and stability."""
    with opened(model, changes) as loaded, _progress() as progress:
        from hbvrep.proofs.audit import audit as examine

        found = examine(loaded, progress=progress)
    if as_json:
        print_json(found.to_dict())
        return
    for name, theorem in () if brief else unrepeated(found.to_dict()["theorems"]):
        _explain(name, theorem)
    rows = ([name, one.status, at_own_values(vars(one))] for name, one in found.theorems.items())
    print_table(["theorem", "for all parameters", "at the file's values"], rows)
