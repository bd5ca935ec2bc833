"""What reruns after each kind of change."""

import shutil

import pytest
from support import edit, planned, snakemake, write

from hbvrep import load_run
from hbvrep.files import PACKAGE

MODEL = "config/papers/toy/models/model.yaml"


def of(task, jobs):
    return {job.removeprefix(f"toy/{task}-") for job in jobs if job.startswith(f"toy/{task}-")}


def test_a_second_run_does_nothing(copy):
    assert "Nothing to be done" in snakemake(copy).output


def test_a_changed_parameter_reruns_only_what_depends_on_it(copy):
    edit(copy / MODEL, "w: 0.1", "w: 0.2")
    jobs = planned(copy)
    assert of("solve", jobs) == {"optimum"}
    assert of("notebook", jobs) == {"controls", "values", "parameters"}


def test_a_value_that_a_run_sets_itself_shields_it(copy):
    jobs = planned(copy, "--config", "set=toy.beta=0.6")
    assert of("solve", jobs) == {
        "plain",
        "optimum",
        "known",
        "analysis",
        "uncertainty",
    }  # but not plain-tenth


def test_a_comment_reruns_no_solver_and_no_notebook(copy):
    edit(copy / MODEL, "name: sir", "name: sir  # a remark")
    assert planned(copy) == {"manifest", "report"}


def test_a_changed_notebook_reruns_its_figures_and_no_solver(copy):
    edit(copy / "notebooks/trajectories.ipynb", "Each curve is", "Every curve is")
    jobs = planned(copy)
    assert of("notebook", jobs) == {"course", "course-tenth", "controls"}
    assert not of("solve", jobs)


@pytest.mark.parametrize(
    ("module", "runs", "figures"),
    [
        ("plots/courses.py", set(), {"course", "course-tenth", "controls"}),
        ("solvers/control/collocation.py", {"optimum"}, {"controls"}),
        ("analysis/uncertainty.py", {"uncertainty"}, {"global-sensitivity"}),
        ("solvers/diffusion/accurate.py", set(), set()),
    ],
)
def test_changed_code_reruns_exactly_its_users(copy, tmp_path, module, runs, figures):
    package = shutil.copytree(PACKAGE, tmp_path / "code" / "hbvrep")
    write(package, {module: (package / module).read_text(encoding="utf-8") + "# changed\n"})
    jobs = planned(copy, PYTHONPATH=str(package.parent))
    assert (of("solve", jobs), of("notebook", jobs)) == (runs, figures)


def test_an_override_and_its_removal_both_take_effect(copy):
    target, path = "results/toy/runs/analysis.nc", copy / "results/toy/runs/analysis.nc"
    snakemake(copy, target, "--config", "set=toy.beta=1.1")
    assert float(load_run(path)["R0"]) == pytest.approx(4)
    snakemake(copy, target)
    assert float(load_run(path)["R0"]) == pytest.approx(20 / 11)
