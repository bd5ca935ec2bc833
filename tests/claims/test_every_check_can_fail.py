"""Generated from the config: each check of each claim that holds must turn under some change."""

import pytest
from support import PAPERS, ROOT

from hbvrep.claims.library import Library
from hbvrep.claims.paper import challenge_claims
from hbvrep.project.config import load_project


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(path.parent.name for path in PAPERS.glob("*/claims.yaml")))
def test_every_check_that_holds_can_fail(name):
    paper = load_project(ROOT).papers[name]
    found = challenge_claims(name, paper.claims, paper.setup, Library({}))
    assert [(one["id"], one["label"]) for one in found if not one["change"]] == []
