import shutil

import pytest
from support import snakemake, toy_project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The toy project, built once by the real workflow. Tests must not change it."""
    folder = toy_project(tmp_path_factory.mktemp("built") / "with spaces")
    snakemake(folder)
    return folder


@pytest.fixture
def copy(built, tmp_path):
    """A copy of the built project that a test may change."""
    return shutil.copytree(built, tmp_path / "with spaces")


@pytest.fixture
def project(tmp_path):
    """The toy project, not yet built."""
    return toy_project(tmp_path / "project")
