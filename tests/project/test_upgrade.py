"""A folder that the first release laid out, from that release's own files."""

import shutil
import tarfile

import pytest
from support import ROOT, TOY, edit, run, snakemake, write

from hbvrep import InputError
from hbvrep.project.config import load_project
from hbvrep.project.scaffold import lay_out


@pytest.fixture
def old(tmp_path):
    with tarfile.open(ROOT / "tests/cases/first-release.tar.xz") as archive:
        archive.extractall(tmp_path / "old one", filter="data")
    return tmp_path / "old one"


def contents(folder, *parts):
    return {
        path: path.read_bytes() for part in parts for path in (folder / part).rglob("*") if path.is_file()
    }


def test_an_upgrade_keeps_the_users_files_and_backs_up_those_that_they_edited(old):
    shutil.rmtree(old / "config/papers/ali2024")
    edit(old / "notebooks/flow.ipynb", "Flow diagram", "Mine")
    edit(old / "Snakefile", "Built everything", "Mine")
    edit(old / "workflow/rules/notebooks.smk", "A rule's", "Mine")
    write(old, {"results/claims.json": "[]", "Snakefile.bak": "earlier", "workflow/rules/own.smk": "# Mine"})
    theirs, config = contents(old, "config", "notebooks", "results"), contents(old, "config")
    assert set(lay_out(old, upgrade=True).backups.values()) == {
        old / "Snakefile.bak1",
        old / "workflow/rules/notebooks.smk.bak",
    }
    assert theirs.items() <= contents(old, "config", "notebooks", "results").items()
    assert contents(old, "config") == config
    assert all("Mine" in (old / name).read_text() for name in ("Snakefile.bak1", "workflow/rules/own.smk"))
    assert (old / "Snakefile").read_bytes() == (ROOT / "Snakefile").read_bytes()
    again = lay_out(old, upgrade=True)
    assert (again.written, again.backups) == ([], {})


def test_the_released_config_loads_after_an_upgrade_and_a_further_init(old):
    assert lay_out(old, upgrade=True).backups == {}
    assert not (old / "workflow/rules/notebooks.smk").exists()
    lay_out(old)
    assert sum(len(paper.claims) for paper in load_project(old).papers.values()) == 76


def test_there_is_nothing_to_upgrade_in_an_empty_folder(tmp_path):
    with pytest.raises(InputError, match="no Snakefile"):
        lay_out(tmp_path, upgrade=True)


@pytest.mark.slow
def test_the_old_snakefile_names_the_upgrade_and_then_the_old_notebooks_run(old):
    shutil.rmtree(old / "config/papers")
    write(old / "config/papers/toy", TOY)
    assert snakemake(old, code=2).stderr.splitlines()[-1].endswith(f"`hbvrep init '{old}' --upgrade`")
    run(old, "hbvrep", "init", ".", "--upgrade")
    output = snakemake(old, "--logger", "hbvrep").output
    assert (old / "results/report/index.html").exists()
    assert "toy: 1 confirmed, 2 refuted" in output
    assert len(output.splitlines()) < 25
