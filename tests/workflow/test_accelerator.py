"""Warm starts and the in-process engine change nothing but the time."""

import csv
from importlib.util import find_spec

import nbformat
import pytest
from support import ROOT, edit, numbers, run, snakemake, write

from hbvrep.warm.server import _PRELOADED

TABLES = ("results/toy/tables/parameters.csv", "results/toy/tables/values.csv")
SPREAD = "extends: model.yaml\ntime: {end: 1, step: 0.05}\ninitial: {I: 0.01*(1 + x)}\ndiffusion: {S: 0.1, I: 0.1}\n"
# With the toy paper's own, a small figure of every kind.
GALLERY = {
    "models/line.yaml": SPREAD + "space: {x: [0, 1], step: 0.25}\n",
    "models/plane.yaml": SPREAD + "space: {x: [0, 1], y: [0, 1], step: 0.25}\n",
    "cases.csv": "t,I\n5,0.03\n10,0.07\n20,0.13\n30,0.08\n",
    "runs.yaml": """
line: {kind: diffuse, model: line, snapshots: 3}
plane: {kind: diffuse, model: plane, snapshots: 3}
euler: {kind: diffuse, model: plane, snapshots: 3, scheme: euler}
orders: {kind: convergence, model: line, schemes: [euler], refine: time, steps: [0.1, 0.05]}
grid: {kind: r0-grid, over: {beta: [0.1, 0.5, 1], gamma: [0.1, 0.5, 1]}}
along: {kind: branches, over: {beta: [0.1, 0.5, 1]}}
sweep: {kind: analyze, grid: {beta: [0.1, 0.5, 1]}, jobs: 2}
subsets: {kind: strategies}
fitted: {kind: fit, data: cases.csv, estimate: [beta]}
""",
    "figures.yaml": """
animation: {notebook: animation, caption: A., runs: [plane]}
bifurcation: {notebook: bifurcation, caption: A., runs: [along]}
convergence: {notebook: convergence, caption: A., runs: [orders]}
curves: {notebook: curves, caption: A., runs: [sweep], options: {show: [R0], along: beta, threshold: 1e-7}}
fit: {notebook: fit, caption: A., runs: [fitted]}
flow: {notebook: flow, caption: A., models: [model]}
r0-surface: {notebook: r0-surface, caption: A., runs: [grid]}
schemes: {notebook: schemes, caption: A., runs: [plane, euler]}
six-panels: {notebook: six-panels, caption: A., runs: [plane], options: {show: [I]}}
spread: {notebook: spread, caption: A., runs: [plane]}
stability-region: {notebook: stability-region, caption: A., runs: [grid]}
strategies: {notebook: strategies, caption: A., runs: [subsets]}
surfaces: {notebook: surfaces, caption: A., runs: [line]}
""",
}


@pytest.mark.slow
def test_every_kind_of_notebook_gives_the_same_numbers_under_stock_papermill(copy):
    toy = copy / "config/papers/toy"
    for name, text in GALLERY.items():
        write(toy, {name: ((toy / name).read_text(encoding="utf-8") if (toy / name).exists() else "") + text})
    snakemake(copy)
    output = snakemake(copy, "-p", "--config", "accelerate=false", "results=results-stock").output
    assert " -m papermill " in output
    assert "hbvrep.warm" not in output
    assert numbers(copy, "results-stock") == numbers(copy)
    executed = (nbformat.read(path, 4) for path in copy.glob("results-stock/toy/notebooks/*.ipynb"))
    kinds = {
        f"notebooks/{path.name}" for path in ROOT.glob("notebooks/*.ipynb") if "Page(job)" in path.read_text()
    }
    assert {notebook.metadata.papermill.input_path for notebook in executed} == kinds


@pytest.mark.slow
def test_by_hand_a_figures_options_apply_unless_they_are_given_and_nothing_is_saved(copy):
    before = (copy / "results/toy/figures/controls.csv").stat().st_mtime_ns
    for given, drawn, left_out in (([], ", u: ", ", S: "), (["-y", "show: []"], ", S: ", ", u: ")):
        run(
            copy,
            "papermill",
            "notebooks/trajectories.ipynb",
            "out.ipynb",
            "-p",
            "job",
            "toy/controls",
            *given,
        )
        cells = nbformat.read(copy / "out.ipynb", 4).cells
        printed = "".join(output.get("text", "") for cell in cells for output in cell.get("outputs", ()))
        assert drawn in printed
        assert left_out not in printed
    assert (copy / "results/toy/figures/controls.csv").stat().st_mtime_ns == before


@pytest.mark.slow
def test_an_import_error_is_reported_as_one(copy, tmp_path):
    write(tmp_path, {"broken/xarray.py": "raise ImportError('xarray is broken')"})
    path = f"{tmp_path / 'broken'}:{ROOT / 'src'}"
    assert (
        snakemake(copy, *TABLES, "--force", code=1, PYTHONPATH=path).stderr.count(
            "ImportError: xarray is broken"
        )
        == 2
    )


@pytest.mark.parametrize("module", _PRELOADED)
def test_what_a_server_preloads_exists(module):
    assert all(find_spec(f"hbvrep.{name}") for name in _PRELOADED[module].split())


@pytest.mark.slow
def test_a_benchmark_measures_the_job(copy):
    edit(
        copy / "workflow/rules/figures.smk",
        "        log:",
        '        benchmark:\n            "{paper}/b/{figure}.tsv"\n        log:',
    )
    edit(
        copy / "notebooks/parameters.ipynb",
        "rows = []",
        "import time; held = b'x' * 600_000_000; time.sleep(2); rows = []",
    )
    snakemake(copy, *TABLES)
    with (copy / "toy/b/values.tsv").open() as file:
        assert float(next(csv.DictReader(file, delimiter="\t"))["max_rss"]) > 550
