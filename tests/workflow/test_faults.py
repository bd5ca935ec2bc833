import os
import resource
import signal
import subprocess
import time

import pytest
from support import edit, environment, numbers, planned, snakemake, started

from hbvrep.files import write_text


@pytest.mark.slow
def test_bad_config_stops_the_run_before_any_job(project):
    edit(project / "config/papers/toy/figures.yaml", "[optimum]", "[optimun]")
    assert "figures.yaml:2:" in snakemake(project, code=2).stderr
    assert not (project / "results").exists()


@pytest.mark.slow
def test_a_killed_run_resumes_without_redoing_its_work(project, built):
    with started(project) as process:
        # A notebook starts only once its runs are recorded as done.
        while not (project / "results/logs/toy/notebook-course.log").exists():
            assert process.poll() is None
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGSTOP)
        assert "another run is writing" in snakemake(project, "results/manifest.json", code=2).stderr
    finished = project / "results/toy/runs/plain.nc"
    before = finished.stat().st_mtime_ns
    assert not (project / "results/report/index.html").exists()
    snakemake(project)
    assert finished.stat().st_mtime_ns == before
    assert numbers(project) == numbers(built)


@pytest.mark.slow
def test_a_full_disk_leaves_no_half_written_result(copy, built):
    lost = [copy / "results/toy/runs/plain.nc", copy / "results/toy/figures/controls.png"]
    for path in lost:
        path.unlink()
    planned(copy)  # the plan is on disk before space runs out

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    arguments = ["snakemake", "--cores", "2", "--quiet", "rules"]
    done = subprocess.run(
        arguments, cwd=copy, env=environment(), preexec_fn=limit, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "toy/solve-plain failed" in done.stderr
    assert "toy/notebook-controls failed" in done.stderr
    assert not [path for path in (*lost, *copy.glob("results/**/.*.part")) if path.exists()]
    snakemake(copy)
    assert numbers(copy) == numbers(built)


def test_a_failed_write_keeps_the_old_file(tmp_path):
    write_text(tmp_path / "result", "old")
    with pytest.raises(UnicodeError):
        write_text(tmp_path / "result", "new \ud800")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.slow
def test_a_failed_notebook_names_its_figure_cell_and_log_and_stops_no_other(copy):
    edit(copy / "notebooks/sensitivity.ipynb", "page.describe()", "1 / 0")
    (copy / "results/toy/figures/controls.png").unlink()
    message = next(line for line in snakemake(copy, code=1).stderr.splitlines() if line.startswith("error:"))
    for expected in (
        "toy/notebook-sensitivity",
        "cell In [3]",
        "ZeroDivisionError",
        "results/logs/toy/notebook-sensitivity.log",
    ):
        assert expected in message
    assert "Traceback" in (copy / "results/logs/toy/notebook-sensitivity.log").read_text()
    assert (copy / "results/toy/figures/controls.png").exists()
    assert not (copy / "results/toy/figures/sensitivity.png").exists()
