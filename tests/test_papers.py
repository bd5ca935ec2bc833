"""The papers' models against values from an independent calculation."""

import pytest
from support import PAPERS, ROOT

from hbvrep import analyze, load_model, simulate
from hbvrep.claims.library import Library
from hbvrep.claims.paper import judge_claims
from hbvrep.project.config import load_project


def model(name):
    return load_model(PAPERS / f"{name.replace('/', '/models/')}.yaml")


@pytest.mark.parametrize(
    ("name", "values", "r0"),
    [
        ("khan2023/printed", {}, 4.025082),
        ("khan2023/no-vertical", {}, 4.022097),
        ("bristy2024/model", {}, 0.000852231),
        ("bristy2024/model", {"mu0": 0.00693, "sigma": 0.95}, 13.30778),
    ],
)
def test_r0(name, values, r0):
    assert analyze(model(name).with_values(values)).r0 == pytest.approx(r0, rel=1e-6)


def test_trajectories():
    ali = simulate(model("ali2024/model"), at=[50])
    assert [float(ali["I_c"][0]), float(ali["R"][0])] == pytest.approx([46.1338, 1401.07], rel=1e-5)
    scaled = simulate(model("companion/deterministic-scaled"), at=[i / 100 for i in range(5001)])
    assert [float(scaled["A"].max()), float(scaled["R"][-1])] == pytest.approx([26.898, 12.4923], rel=2e-5)


def test_the_differing_terms_of_alis_adjoint_equations():
    """Differentiating (3.5) by hand: (3.6) has a stray 1, lacks d1, and has β2 for β3."""
    ali = load_project(ROOT, {"only": "ali2024"}).papers["ali2024"]
    [record] = judge_claims(ali.id, {"adjoint": ali.claims["adjoint"]}, ali.setup, Library({}))
    differences = {
        part["label"]: part["formulas"]["difference"] for part in record["parts"] if not part["holds"]
    }
    assert differences == {
        "lambda1'": "1",
        "lambda4'": "-d1*lambda4",
        "lambda5'": "lambda5*u_t*(beta2 - beta3)",
    }
    assert len(record["parts"]) == 7
