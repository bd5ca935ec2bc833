import csv
import json

import nbformat
import pytest
from support import HOSTILE, run, snakemake

from hbvrep import load_run
from hbvrep.files import checksum


def test_each_figure_has_its_files_and_its_executed_notebook(built):
    folder = built / "results" / "toy"
    assert (folder / "figures/course.png").read_bytes().startswith(b"\x89PNG")
    assert (folder / "figures/course-tenth.pdf").read_bytes().startswith(b"%PDF")
    assert {path.suffix for path in folder.glob("tables/sensitivity.*")} == {".csv", ".md", ".tex"}
    assert not list(folder.glob("*/map.*"))
    notebook = nbformat.read(folder / "notebooks/course.ipynb", 4)
    assert notebook.metadata.papermill.parameters.job.caption == HOSTILE
    assert any(
        "image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())
    )


def test_the_csv_holds_the_plotted_run(built):
    with (built / "results/toy/figures/course.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    stored = load_run(built / "results/toy/runs/plain.nc")
    assert [float(row["I"]) for row in rows] == pytest.approx(stored["I"].values, rel=1e-11)
    assert json.loads(stored.attrs["model"])["parameters"]["beta"] == 0.5


def test_an_optimum_carries_both_methods(built):
    optimum = load_run(built / "results/toy/runs/optimum.nc")
    assert float(optimum["objective_sweep"]) == pytest.approx(
        float(optimum["objective_collocation"]), rel=1e-4
    )
    assert 0 < float(optimum["method_gap"]) < 1e-4


def test_a_statement_stays_text_in_the_claims(built):
    with (built / "results/claims.csv").open(encoding="utf-8") as file:
        assert list(csv.DictReader(file))[2]["statement"] == f"'{HOSTILE}"
    assert json.loads((built / "results/claims.json").read_bytes())[2]["statement"] == HOSTILE


def test_the_manifest(built):
    manifest = json.loads((built / "results/manifest.json").read_bytes())
    assert manifest["format_version"] == 1
    assert manifest["not_reproducible"] == {"toy/map": "There are no data."}
    assert {"python", "numpy", "snakemake"} <= set(manifest["packages"])
    assert manifest["checksums"]["claims.csv"] == checksum(built / "results/claims.csv")


@pytest.mark.slow
def test_snakemakes_own_report(copy):
    snakemake(copy, "--report", "report.html")
    page = (copy / "report.html").read_text(encoding="utf-8")
    assert "The control." in page
    assert "<script>alert(1)" not in page


@pytest.mark.slow
def test_an_executed_notebook_reruns_in_a_real_kernel_and_saves_nothing(copy):
    figure = copy / "results/toy/figures/course.png"
    before = figure.stat().st_mtime_ns
    run(copy / "results/toy/notebooks", "jupyter", "execute", "course.ipynb", "--output", "by-hand")
    again = nbformat.read(copy / "results/toy/notebooks/by-hand.ipynb", 4)
    assert any(
        "image/png" in output.get("data", {}) for cell in again.cells for output in cell.get("outputs", ())
    )
    assert figure.stat().st_mtime_ns == before
