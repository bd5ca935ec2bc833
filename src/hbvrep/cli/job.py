"""`python -m hbvrep.cli.job`: what the rules run. Their output goes to a log, so a failure keeps its traceback."""

import sys
import traceback
from pathlib import Path
from typing import Annotated, Any

import typer
import yaml

from hbvrep.errors import ComputationError, InputError
from hbvrep.files import digest, read_json, write_json

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
Out = Annotated[Path, typer.Option()]
Files = Annotated[list[Path] | None, typer.Argument()]


def _read(path: Path) -> Any:
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


@app.command()
def solve(model: Path, settings: Path, out: Out, parts: Files = None, part: int | None = None) -> None:
    """Solve a run or one part of a sweep, or gather a sweep's PARTS."""
    from hbvrep.runs.compute import compute, compute_part, gather
    from hbvrep.runs.setup import RunSpec
    from hbvrep.runs.store import load_run, save_run

    data = _read(settings)
    spec = RunSpec.from_dict(data | {"model": _read(model)})
    if part is not None:
        save_run(compute_part(spec, part, data["parts"]), out)
    else:
        save_run(gather(spec, [load_run(path) for path in parts]) if parts else compute(spec), out)


@app.command()
def judge(settings: Path, out: Out) -> None:
    """Carry out the checks of a batch of claims."""
    from hbvrep.claims.library import Library
    from hbvrep.claims.paper import judge_batch
    from hbvrep.runs.setup import Setup

    data = _read(settings)
    setup = Setup.from_dict(data["setup"])
    stored = {digest(setup.resolve(run, reading).to_dict()): path for run, reading, path in data["stored"]}
    write_json(out, judge_batch(data["paper"], data["batch"], setup, Library(stored)))


@app.command()
def claims(settings: Path, evidence: Files = None) -> None:
    """Write a paper's verdicts from the EVIDENCE of its batches."""
    from hbvrep.claims.paper import write_results

    write_results(
        _read(settings), {path.stem: read_json(path) for path in evidence or ()}, settings.parent.parent
    )


@app.command()
def all_claims(papers: list[Path], out: Out) -> None:
    """Put the verdicts of PAPERS in one list."""
    from hbvrep.claims.records import write_claims

    write_claims([record for path in papers for record in read_json(path)], out.parent)


@app.command()
def article(paper: Path, out: Out) -> None:
    """Typeset the replication of PAPER."""
    from hbvrep.report.article import build_article

    build_article(out.parent.parent, _read(paper))


@app.command()
def manifest(settings: Path, verdicts: list[Path], out: Out) -> None:
    """Record what was built."""
    from hbvrep.report.manifest import write_manifest

    write_manifest(_read(settings), verdicts, out)


@app.command()
def report(papers: list[Path], out: Out) -> None:
    """Build the site on PAPERS."""
    from hbvrep.report.site import build_site

    build_site(out.parent, [_read(path) for path in papers])


if __name__ == "__main__":
    try:
        app()
    except Exception as error:
        traceback.print_exc()
        if isinstance(error, InputError | ComputationError | OSError):
            print(f"error: {error}", file=sys.stderr)
        sys.exit(1)
