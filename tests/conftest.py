import fcntl
import os
import shutil

import pytest
from support import snakemake, toy_project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The toy project, built once by the real workflow, even if tests run in parallel. Tests must not change it."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder = shared / "built" / "with spaces"
    with (shared / "built.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "results/report/index.html").exists():
            shutil.rmtree(folder, ignore_errors=True)
            snakemake(toy_project(folder))
    return folder


@pytest.fixture
def copy(built, tmp_path):
    """A copy of the built project that a test may change."""
    return shutil.copytree(built, tmp_path / "with spaces")


@pytest.fixture
def project(tmp_path):
    """The toy project, not yet built."""
    return toy_project(tmp_path / "project")
