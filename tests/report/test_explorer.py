"""The sliders, moved as a reader would move them."""

import math
import re

import nbformat
import pytest
from support import ROOT, SIR
from toy_report import words

from hbvrep.errors import InputError
from hbvrep.report.explorer import Explorer


def r0(explorer):
    return float(re.search(r"R0 = (\S+)", words(explorer.facts.value))[1])


def test_r0_equilibria_and_courses_follow_the_sliders(tmp_path):
    (tmp_path / "sir.yaml").write_text(SIR)
    explorer = Explorer(tmp_path / "sir.yaml")
    first = explorer.picture.value
    assert math.isclose(r0(explorer), 20 / 11, rel_tol=1e-5)
    assert "endemicstable0.55" in words(explorer.facts.value)
    explorer.sliders["u"].value = 0.025
    assert math.isclose(r0(explorer), 10 / 11, rel_tol=1e-5)
    assert "endemic" not in explorer.facts.value and "--set u=0.025" in explorer.facts.value
    assert explorer.picture.value != first
    explorer.reset.click()
    assert explorer.picture.value == first


def test_what_cannot_be_computed_is_said(tmp_path):
    (tmp_path / "m.yaml").write_text(
        "parameters: {a: -1}\nequations: {X: a*X^2}\ninitial: {X: 1}\ntime: {end: 9}"
    )
    explorer = Explorer(tmp_path / "m.yaml")
    assert "No R0" in explorer.facts.value and "blows up" not in explorer.facts.value
    explorer.sliders["a"].value = 1
    assert "blows up" in explorer.facts.value


def test_the_notebook_opens_a_paper_from_its_own_folder(monkeypatch):
    monkeypatch.chdir(ROOT / "notebooks")
    names = {}
    for cell in nbformat.read("explore.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    explorer = names["explorer"]
    assert math.isclose(r0(explorer), 4.025082, rel_tol=1e-5)
    explorer.sliders["alpha"].value = 0.095
    assert r0(explorer) == r0(Explorer("khan2023", "alpha")) == pytest.approx(0.4025082, rel=1e-5)
    with pytest.raises(InputError, match="Did you mean 'controlled'"):
        Explorer("khan2023/controled")
