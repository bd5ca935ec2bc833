"""The workflow from other folders, and within other workflows."""

import pytest
from support import edit, run, snakemake, toy_project, write

pytestmark = pytest.mark.slow
TABLE = "results/toy/tables/parameters.csv"


def test_a_directory_within_a_project_leaves_the_projects_results_alone(copy):
    inner, before = toy_project(copy / "inner"), (copy / TABLE).read_bytes()
    (inner / "Snakefile").unlink()
    edit(inner / "config/papers/toy/models/model.yaml", "beta: 0.5", "beta: 0.625")
    snakemake(copy, TABLE, "--directory", "inner")
    assert "0.625" in (inner / TABLE).read_text()
    assert (copy / TABLE).read_bytes() == before


def test_the_snakefile_from_another_folder(built, tmp_path):
    snakemake(tmp_path, TABLE, "--snakefile", str(built / "Snakefile"))
    assert (tmp_path / TABLE).read_bytes() == (built / TABLE).read_bytes()


def test_as_a_module(built, tmp_path):
    snakefile = f"""
module hbv:
    snakefile: {str(built / "Snakefile")!r}
    config: {{"set": "toy.beta=0.625"}}

use rule * from hbv as hbv_*

rule mine:
    input: "{TABLE}"
    output: "mine.csv"
    shell: "cp {{input}} {{output}}"
"""
    write(tmp_path, {"Snakefile": snakefile})
    snakemake(tmp_path, "mine.csv")
    assert "0.625" in (tmp_path / "mine.csv").read_text()


def test_the_printed_commands_work_in_a_shell(project, built):
    figure = "results/toy/figures/course.csv"
    lines = snakemake(project, figure, "--dry-run", "--printshellcmds").output.splitlines()
    commands = [line.removeprefix("Shell command: ") for line in lines if line.startswith("Shell command: ")]
    assert "notebooks/trajectories.ipynb" in commands[-1]
    run(project, "sh", "-ec", "\n".join(commands))
    assert (project / figure).read_bytes() == (built / figure).read_bytes()
