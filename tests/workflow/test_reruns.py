"""Whatever happens between two runs, the second gives what a build from nothing would."""

import json
import os
import random
import shutil
import time

import pytest
from support import edit, numbers, planned, snakemake, started, write

from hbvrep import load_run
from hbvrep.files import PACKAGE

pytestmark = pytest.mark.slow
TOY = "config/papers/toy"
ANALYSIS, TABLE = "results/toy/runs/analysis.nc", "results/toy/tables/parameters.csv"


def r0(folder, *arguments):
    snakemake(folder, ANALYSIS, *arguments)
    return float(load_run(folder / ANALYSIS)["R0"])


def test_nothing_reruns_after_an_edit_that_was_undone_and_a_caption_reruns_no_solver(copy):
    edit(copy / TOY / "figures.yaml", "The control.", "Another.")
    assert {job for job in planned(copy) if "-" in job} == {"toy/notebook-controls"}
    edit(copy / TOY / "figures.yaml", "Another.", "The control.")
    assert "Nothing to be done" in snakemake(copy).output


def test_edited_code_reruns_its_users_even_with_an_old_date(copy, tmp_path):
    package = shutil.copytree(PACKAGE, tmp_path / "code" / "hbvrep")
    write(
        package, {"plots/courses.py": (package / "plots/courses.py").read_text(encoding="utf-8") + "# new\n"}
    )
    os.utime(package / "plots/courses.py", (0, 0))
    jobs = {job for job in planned(copy, PYTHONPATH=str(package.parent)) if "-" in job}
    assert jobs == {"toy/notebook-course", "toy/notebook-course-tenth", "toy/notebook-controls"}


def test_an_edit_behind_a_link_and_outside_the_config_is_seen(copy, tmp_path):
    base = (copy / TOY / "models/model.yaml").rename(tmp_path / "base.yaml")
    (copy / TOY).symlink_to((copy / TOY).rename(tmp_path / "toy"))
    write(copy / TOY, {"models/model.yaml": f"extends: {base}\n"})
    assert r0(copy) == pytest.approx(20 / 11)
    edit(base, "beta: 0.5", "beta: 1.1")
    assert r0(copy) == pytest.approx(4)
    edit(tmp_path / "toy/claims.yaml", "printed: 0.182", "printed: 4.00")
    snakemake(copy, "results/toy/claims.json")
    assert json.loads((copy / "results/toy/claims.json").read_bytes())[2]["verdict"] == "confirmed"


@pytest.mark.parametrize("flags", [["--rerun-triggers", "mtime"], ["--drop-metadata"]], ids=" ".join)
def test_an_override_and_its_removal_both_take_effect(copy, flags):
    assert r0(copy, *flags, "--config", "set=toy.beta=1.1") == pytest.approx(4)
    assert r0(copy, *flags) == pytest.approx(20 / 11)


@pytest.mark.parametrize("killed", [False, True])
def test_an_edit_that_is_made_and_undone_during_a_run_leaves_no_trace(copy, built, killed):
    """The notebook itself makes the edit and undoes it, so that both surely fall within the run."""
    write(copy, {"mine.py": "WORD = 'printed'\n"})
    cell = "exec(open('before').read()); import mine; exec(open('after').read()); rows = []"
    edit(copy / "notebooks/parameters.ipynb", "rows = []", cell)
    edit(copy / "notebooks/parameters.ipynb", r"else \"printed\"", "else mine.WORD")
    before = "import pathlib; file = pathlib.Path('mine.py'); old = file.read_text(); file.write_text('WORD = 1234')"
    write(copy, {"before": before, "after": "file.write_text(old)"})
    if killed:
        with started(
            copy, TABLE, "results/toy/figures/course.png", "--force", "--cores", "1", "--prioritize", TABLE
        ) as process:
            while "Finished jobid" not in process.stdout.readline():
                assert process.poll() is None
    else:
        assert "was edited during the run" in snakemake(copy, TABLE).output
    assert "1234" in (copy / TABLE).read_text()
    write(copy, {"before": "", "after": ""})
    snakemake(copy, TABLE)
    assert (copy / TABLE).read_bytes() == (built / TABLE).read_bytes()


def test_snakemake_knows_every_result(copy):
    every = {
        log.relative_to(copy / "results/logs").as_posix()[:-4] for log in copy.glob("results/logs/**/*.log")
    }
    assert planned(copy, "--forceall") == every
    snakemake(copy, "--delete-all-output")
    left = [path.relative_to(copy) for path in copy.glob("results/**/*") if path.is_file()]
    assert [path for path in left if not {"logs", "settings", "parameters"} & set(path.parts)] == []


def test_the_summary_gives_no_verdict_that_the_run_left_out_of_date(copy):
    edit(copy / TOY / "models/model.yaml", "beta: 0.5", "beta: 0.05")
    output = snakemake(copy, ANALYSIS).stdout
    assert "Figures" in output
    assert not any(word in output for word in ("confirmed", "Report", "Verdicts"))


EDITS = [
    (f"{TOY}/models/model.yaml", "beta: 0.5", "beta: 0.7"),
    (f"{TOY}/models/model.yaml", "w: 0.1", "w: 0.3"),
    (f"{TOY}/runs.yaml", "{gamma: 0.25}", "{gamma: 0.3}"),
    (f"{TOY}/paper.yaml", "{beta: 0.05}", "{beta: 0.06}"),
    (f"{TOY}/figures.yaml", "show: [u]", "show: [u, I]"),
    (f"{TOY}/claims.yaml", "holds: R0 > 1", "holds: R0 > 2"),
    ("notebooks/parameters.ipynb", r"\"meaning\"", r"\"sense\""),
]


def test_random_edits_reverts_and_kills(copy, tmp_path):
    rng, edits = random.Random(int(os.environ.get("HBVREP_SEED", "1"))), list(EDITS)

    def toggle():
        for i in rng.sample(range(len(edits)), 3):
            path, old, new = edits[i]
            edit(copy / path, old, new)
            edits[i] = (path, new, old)

    for turn in range(3):
        toggle()
        with started(copy) as process:
            for _ in range(rng.randint(1, 4)):
                while "Finished jobid" not in (process.stdout.readline() or "Finished jobid"):
                    pass
            if rng.random() < 0.5:
                toggle()
            time.sleep(rng.random() / 4)
        toggle()
        snakemake(copy, *rng.choice([[], ["--drop-metadata"], ["--rerun-triggers", "mtime"]]))
        fresh = shutil.copytree(
            copy, tmp_path / str(turn), ignore=shutil.ignore_patterns("results", ".snakemake")
        )
        snakemake(fresh)
        assert numbers(copy) == numbers(fresh)
