import pytest
from toy_report import Site


@pytest.fixture
def site(built, tmp_path):
    return Site(built, tmp_path)
