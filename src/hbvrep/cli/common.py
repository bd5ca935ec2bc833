"""Options and output that the commands share."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hbvrep.errors import InputError

if TYPE_CHECKING:
    from hbvrep.model.model import Model

_WRAPPED = 30  # characters, below which a cell of a table stays on one line

ModelPath = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.", show_default=False)]
Changes = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="Change a parameter, a control's default, an initial state, time.end, time.step or space.step. "
        "Repeatable.",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Times = Annotated[str | None, typer.Option(metavar="T1,T2", help="The times wanted.")]
Results = Annotated[Path, typer.Option(help="The folder of results.")]


@contextmanager
def blaming(what: object) -> Iterator[None]:
    """Start the message of any `InputError` from the block with `what`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


@contextmanager
def opened(path: Path, changes: list[str] | None) -> Iterator["Model"]:
    """The model with `--set` applied. Whatever a solver then finds wrong with it names the file."""
    from hbvrep.model.file import load_model

    model = load_model(path)
    for change in changes or ():
        name, equals, value = change.partition("=")
        with blaming(f"{path}: --set {change}"):
            if not equals:
                raise InputError("expected NAME=VALUE")
            model = model.with_values({name.strip(): value})
    with blaming(path):
        yield model


def times_of(text: str | None) -> list[float] | None:
    from hbvrep.model.parser import constant

    with blaming("--at"):
        return None if text is None else [constant(item) for item in text.split(",")]


def writable(path: Path, model: Path) -> Path:
    if path.is_dir() or path.resolve() == model.resolve():
        raise InputError(
            f"--out {path}: that is {'a folder' if path.is_dir() else 'the model file'}; name a new file"
        )
    return path


def _finite(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(_finite, data))
    return None if isinstance(data, float) and not math.isfinite(data) else data


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(_finite(data)))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns that do not fit go on in a further table, under the first one again, so that no number is broken."""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    console = Console(markup=False, emoji=False, highlight=False)
    cells = [[f"{cell:.7g}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows]
    # Sentences may wrap between their words. Three characters separate two columns.
    widths = [
        3 + max(max(min(len(text), _WRAPPED), *map(len, text.split(" "))) for text in column)
        for column in zip(header, *cells, strict=True)
    ]
    blocks = [[0]]
    for i in range(1, len(header)):
        if blocks[-1][1:] and sum(widths[k] for k in (*blocks[-1], i)) > console.width:
            blocks.append([0])
        blocks[-1].append(i)
    for block in blocks:
        table = Table(
            *(Column(header[i], overflow="fold") for i in block), box=box.SIMPLE_HEAD, pad_edge=False
        )
        for row in cells:
            table.add_row(*(row[i] for i in block))
        console.print(table)
