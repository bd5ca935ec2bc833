"""The workflow as a whole: a cold run, a run with nothing to do, one figure, start-up, memory, and growth."""

import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import nbformat
import yaml

from benchmarks.timing import Row, medians, require
from hbvrep.project.scaffold import lay_out

BIN = Path(sys.executable).parent
YARDSTICK = """\
import matplotlib.pyplot as plt
import numpy as np
import xarray as xr

t = np.linspace(0, 50, 1001)
run = xr.Dataset({name: ("t", np.exp(-t / (5 * (i + 1)))) for i, name in enumerate("SABR")}, coords={"t": t})
figure, axes = plt.subplots(2, 2, figsize=(7.2, 5.2), layout="constrained")
for ax, name in zip(axes.flat, run):
    ax.plot(run.t, run[name])
    ax.set(xlabel="Time", ylabel=name)
figure.savefig("figure.png", dpi=170)
figure.savefig("figure.pdf")
"""


def cpu_time(folder: Path, *command: str) -> float:
    """Run a command of this environment with an empty kernel cache, and return the CPU time of all its processes."""
    environment = os.environ | {
        "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
        "HBVREP_CACHE": str(folder / "kernels"),
    }
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    require(done.returncode == 0, f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def stock_papermill(folder: Path, repeats: int) -> list[float]:
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(YARDSTICK)], metadata=kernel),
        folder / "in.ipynb",
    )
    return [cpu_time(folder, "papermill", "in.ipynb", "out.ipynb") for _ in range(repeats)]


def _usage(folder: Path) -> dict[str, dict[str, float]]:
    """Each job's own account of its CPU time and peak memory, from the last line of its log."""
    logs = (folder / "results" / "logs").rglob("*.log")
    return {f"{log.parent.name}/{log.stem}": json.loads(log.read_text().splitlines()[-1]) for log in logs}


def _cold(folder: Path) -> list[Row]:
    # The yardstick is taken before and after, so that drift during the long run touches both alike.
    stock = stock_papermill(folder, 4)[1:]
    cold = cpu_time(folder, "snakemake", "--cores", "8")
    stock += stock_papermill(folder, 3)
    cpu_time(folder, "hbvrep", "verify")
    count, usage = len(list(folder.glob("results/*/notebooks/*.ipynb"))), _usage(folder)
    shares: Counter[str] = Counter()
    for name, used in usage.items():
        shares[name.partition("/")[2].partition("-")[0]] += used["cpu_seconds"]
    shares["Snakemake and planning"] = cold - shares.total()
    print(
        "CPU seconds of the cold run:",
        ", ".join(f"{name} {seconds:.0f}" for name, seconds in shares.most_common()),
    )
    largest = max(usage, key=lambda name: usage[name]["peak_mb"])
    return [
        Row(
            "cold `snakemake --cores 8`, CPU time",
            f"{count} stock `papermill` calls",
            cold,
            count * statistics.median(stock),
            0.75,
        ),
        Row(
            f"peak memory of the largest job, {largest}", "the limit", usage[largest]["peak_mb"], 500, 1, "MB"
        ),
    ]


def _one_figure(folder: Path) -> Row:
    figures, target = folder / "config/papers/khan2023/figures.yaml", "results/khan2023/figures/timed.png"
    listed, ours, stock = figures.read_text(encoding="utf-8"), [], []
    for turn in range(6):
        entry = f"timed: {{notebook: trajectories, caption: Timed., runs: [no-control], options: {{inset: {turn}}}}}"
        figures.write_text(f"{listed}\n{entry}\n", encoding="utf-8")
        before = (folder / target).read_bytes() if turn else b""
        ours.append(cpu_time(folder, "snakemake", "--cores", "8", target))
        require((folder / target).read_bytes() != before, "the edit did not change the figure")
        stock += stock_papermill(folder, 1)
    figures.write_text(listed, encoding="utf-8")
    work = "rebuilding one figure after an edit to its options, CPU time"
    return Row(work, "one stock `papermill` call", statistics.median(ours[1:]), statistics.median(stock), 1.5)


def _copies(folder: Path, papers: int, claims: int) -> tuple[float, float]:
    """The CPU time and the largest job's memory for `papers` copies of the companion, each with its claims repeated."""
    lay_out(folder)
    model = (folder / "config/papers/companion").rename(folder / "companion")
    shutil.rmtree(folder / "config/papers")
    stated = yaml.load((model / "claims.yaml").read_bytes(), yaml.BaseLoader)
    repeated = {f"{name}-{n}" if n else name: claim for n in range(claims) for name, claim in stated.items()}
    (model / "claims.yaml").write_text(json.dumps(repeated, ensure_ascii=False), encoding="utf-8")
    for n in range(papers):
        shutil.copytree(model, folder / f"config/papers/copy{n}")
    seconds = cpu_time(folder, "snakemake", "--cores", "8")
    judged = json.loads((folder / "results/claims.json").read_bytes())
    require(len(judged) == papers * len(repeated), "a claim has no verdict")
    return seconds, max(used["peak_mb"] for used in _usage(folder).values())


def _growth(folder: Path) -> list[Row]:
    # The short run is the noisier, so it is made before, between and after the long ones.
    alone, grown = [_copies(folder / "one", 1, 1)], {}
    for what, size in {"papers": (10, 1), "claims": (1, 10)}.items():
        grown[what] = _copies(folder / what, *size)
        alone.append(_copies(folder / f"one after {what}", 1, 1))
    seconds, memory = map(statistics.median, zip(*alone, strict=True))
    found = []
    for what, (more_seconds, more_memory) in grown.items():
        work, beside = f"a cold run with ten times the {what}", "the companion alone"
        found += [
            Row(f"{work}, CPU time", beside, more_seconds, seconds, 10),
            Row(f"{work}, the largest job's memory", beside, more_memory, memory, 10, "MB"),
        ]
    return found


def _sweep_seconds(folder: Path, points: int) -> float:
    paper = folder / "config" / "papers" / "companion"
    (paper / "runs.yaml").open("a").write(
        f"\nsweep-{points}: {{kind: simulate, grid: {{alpha: {{range: [0.1, 1], points: {points}}}}}}}\n"
    )
    target = f"results/companion/runs/sweep-{points}.nc"
    cpu_time(folder, "snakemake", "--cores", "8", target)
    return sum(
        used["cpu_seconds"] for name, used in _usage(folder).items() if f"sweep-{points}." in f"{name}."
    )


def rows() -> list[Row]:
    folder = Path(tempfile.mkdtemp())
    try:
        lay_out(folder)
        found = [*_cold(folder), _one_figure(folder), *_growth(folder / "growth")]
        idle = medians(
            lambda: cpu_time(folder, "snakemake", "--cores", "8"),
            lambda: cpu_time(folder, "snakemake", "--version"),
        )
        start = medians(
            lambda: cpu_time(folder, "hbvrep", "--help"),
            lambda: cpu_time(folder, "python", "-c", "import numpy"),
            repeats=15,
        )
        return [
            *found,
            Row("`snakemake` with nothing to do", "`snakemake --version`", idle[0], idle[1], 2),
            Row("`hbvrep --help`", '`python -c "import numpy"`', start[0], start[1], 3),
            Row(
                "a sweep of 2,000 points, CPU time",
                "one of 200",
                _sweep_seconds(folder, 2000),
                _sweep_seconds(folder, 200),
                13,
            ),
        ]
    finally:
        shutil.rmtree(folder)
