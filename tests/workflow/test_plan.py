"""Which jobs' inputs an edit changes. Snakemake reruns those jobs, and what reads their results."""

import sys

import pytest
import yaml
from support import ROOT, edit, run, write

from hbvrep.files import PACKAGE
from hbvrep.project.config import load_project
from hbvrep.workflow.build import _as_yaml
from hbvrep.workflow.conda import conda_environment
from hbvrep.workflow.plan import make_plan
from hbvrep.workflow.sources import imported_by

TOY = "config/papers/toy"


def changes(project, change):
    """The settings files that `change` changes, as {folder: names}."""
    before = make_plan(load_project(project)).settings
    change()
    found = {}
    for path, data in make_plan(load_project(project)).settings.items():
        if data != before.get(path):
            folder, name = path.removesuffix(".yaml").split("/")[-2:]
            found.setdefault(folder, set()).add(name)
    return found


def test_a_caption_reaches_no_solver_and_no_claim(project):
    found = changes(project, lambda: edit(project / TOY / "figures.yaml", "The control.", "Another."))
    assert found == {"parameters": {"controls"}, "settings": {"paper", "manifest"}}


def test_a_parameter_reaches_only_the_runs_that_read_it(project):
    found = changes(project, lambda: edit(project / TOY / "models/model.yaml", "w: 0.1", "w: 0.2"))
    assert (found["models"], found["parameters"]) == ({"optimum"}, {"values", "parameters"})


def test_a_checks_wording_and_another_model_reach_no_batch_of_claims(project):
    write(project / TOY, {"models/other.yaml": "extends: model.yaml\nparameters: {w: 1}\n"})

    def change():
        edit(project / TOY / "models/other.yaml", "w: 1", "w: 2")
        edit(project / TOY / "paper.yaml", "It is not given.", "It is missing.")
        edit(project / TOY / "claims.yaml", "The disease spreads.", "It spreads.")

    assert "claims" not in changes(project, change)
    assert changes(project, lambda: edit(project / TOY / "claims.yaml", "R0 > 1", "R0 > 2"))["claims"] == {
        "on-analysis"
    }


def test_a_value_that_a_run_or_a_reading_sets_shields_it(project):
    found = changes(project, lambda: edit(project / TOY / "models/model.yaml", "beta: 0.5", "beta: 0.6"))
    assert "plain" in found["models"]
    assert "plain-tenth" not in found["models"]


def test_a_comment_reaches_only_the_manifest(project):
    found = changes(
        project, lambda: edit(project / TOY / "models/model.yaml", "name: sir", "name: sir  # note")
    )
    assert found == {"settings": {"manifest"}}


def test_a_figure_gets_a_definition_that_its_run_does_not_store(project):
    edit(project / TOY / "models/model.yaml", "{force:", "{total: S + I, force:")
    found = changes(project, lambda: edit(project / TOY / "figures.yaml", "show: [u]", "show: [total]"))
    assert "models" not in found
    job = make_plan(load_project(project)).settings["results/toy/parameters/controls.yaml"]["job"]
    assert job["run_models"]["optimum"]["definitions"]["total"] == "S + I"


@pytest.mark.parametrize(
    "code",
    [
        "from hbvrep.plots import (\n    style,  # (a remark)\n    tables as t,\n)",
        "from hbvrep.plots import style, \\\n    tables",
        "import hbvrep.plots.style as s, hbvrep.plots.tables",
        "x = 1; from hbvrep.plots import style\nif x: from hbvrep.plots.tables import (Math)",
        "def f():\n    from . import style\n    from ..plots.tables import *",
    ],
)
def test_every_form_of_import_is_followed(code):
    assert set(imported_by(code, "hbvrep.plots")) == {"hbvrep.plots.style", "hbvrep.plots.tables"}


@pytest.mark.parametrize(
    ("module", "users"),
    [
        ("plots/courses.py", {"notebooks/trajectories"}),
        ("solvers/control/collocation.py", {"runs/optimize"}),
        ("analysis/uncertainty.py", {"runs/uncertainty"}),
        ("solvers/diffusion/accurate.py", set()),
    ],
)
def test_code_is_a_source_of_exactly_its_users(project, module, users):
    code = make_plan(load_project(project)).code
    found = {path.split("sources/")[1][:-4] for path, files in code.items() if PACKAGE / module in files}
    assert {name for name in found if not name.startswith("claims")} == users


def test_templates_are_sources_of_the_report(project):
    plan = make_plan(load_project(project))
    assert (
        set((PACKAGE / "report/templates").glob("*.*"))
        <= plan.code[plan.sources("site", "hbvrep.report.site")]
    )


def test_settings_read_back_as_they_were_and_an_edit_to_them_is_undone():
    data = {"no": ["1e3", 1e-7, "2024-01-01", "a: b\u2028\x85# c", "β 😀", None]}
    text = _as_yaml(data, "")
    assert yaml.safe_load(text) == data
    assert _as_yaml(data, text.replace("1e3", "2e3")) == text


def test_the_snakefile_loads_no_numerical_library(tmp_path):
    write(
        tmp_path,
        {
            "plan.py": "import sys, pathlib, hbvrep.workflow.summary as s, hbvrep.warm.server\n"
            f"s.Build({{}}, pathlib.Path({str(ROOT)!r}))\nprint(*sys.modules)"
        },
    )
    loaded = set(run(tmp_path, sys.executable, "plan.py").stdout.split())
    assert "pydantic" in loaded
    assert not loaded & {"numpy", "sympy", "casadi", "numba", "z3", "libsbml"}


def test_the_conda_environment_holds_the_package_and_no_relative_path():
    *pins, package = conda_environment(ROOT / "requirements.txt")["dependencies"][-1]["pip"]
    assert pins == (ROOT / "requirements.txt").read_text().splitlines()
    assert package.startswith(("-e file:///", "file:///", "git+", "hbv-replication=="))
