import pytest
from support import ROOT, TOY, write

from hbvrep.claims.library import Library
from hbvrep.claims.paper import judge_claims
from hbvrep.model.document import Document
from hbvrep.papers.scope import Scope
from hbvrep.project.paper import load_paper


@pytest.fixture
def judged(tmp_path):
    """Judge a claim of the toy paper, or a new one with the given checks. Keywords replace its files."""
    folder = tmp_path / "toy"
    write(folder, TOY)

    def load(at=folder, **files):
        write(at, {f"{key}.yaml": text for key, text in files.items()})
        return load_paper(at, [ROOT / "notebooks"], {}, Scope(Document({})))

    def judge(checks=None, name="new", more="", at=folder, **files):
        if checks:
            files["claims"] = f"new:\n  where: here\n  statement: It is so.\n  checks: [{checks}]\n  {more}"
        paper = load(at, **files)
        return judge_claims("toy", {name: paper.claims[name]}, paper.setup, Library({}))[0]

    judge.folder, judge.load = folder, load
    return judge
