"""The papers' models against values from an independent calculation."""

from functools import cache

import numpy as np
import pytest
from support import PAPERS, ROOT

from hbvrep import analyze, load_model, simulate
from hbvrep.claims.library import Library
from hbvrep.claims.paper import judge_claims
from hbvrep.project.config import load_project
from hbvrep.runs.compute import compute


def model(name):
    return load_model(PAPERS / f"{name.replace('/', '/models/')}.yaml")


@cache
def paper(name):
    return load_project(ROOT, {"only": name}).papers[name]


def run(name, **values):
    owner, _, own = name.partition("/")
    return compute(paper(owner).setup.resolve(own, None, values))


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
    ali = paper("ali2024")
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


def test_alis_procedure_against_no_control_by_its_own_scheme():
    controlled, free = run("ali2024/printed-procedure"), run("ali2024/no-control-by-scheme")
    shares = [
        float(controlled[x].integrate("t") / free[x].integrate("t")) for x in ("I_l", "I", "I_c", "I_h")
    ]
    assert controlled["converged"]
    assert shares == pytest.approx([0.017, 0.474, 0.986, 0.965], abs=5e-4)


def test_alis_susceptibles_turn_negative_past_the_papers_horizon():
    before, after = simulate(model("ali2024/model").with_values({"time.end": 70}), at=[63.5, 63.6])["S"]
    assert before > 0 > after


def test_guedris_inequality_holds_at_an_unstable_endemic_state():
    """The linearization of (2.5) and its equilibrium, written out by hand."""
    waves = run("guedri2025/dispersion-unstable")
    q, beta, mu0, epsilon, gamma1, sigma, births, nu = 0.7, 0.1, 0.0693, 0.02, 0.1, 0.5, 5 * 0.85, 0.46
    out_s, out_l, out_i, out_c = mu0 + 0.01, mu0 + sigma, mu0 + gamma1, mu0 + 0.01 + 2 - births * nu
    chronic = q * gamma1 / out_c  # C per I
    s = out_l * out_i / (sigma * beta * (1 + epsilon * chronic))
    i = (births - out_s * s) / (out_l * out_i / sigma + births * nu * chronic)
    force = beta * i * (1 + epsilon * chronic)
    jacobian = [
        [-out_s - force, 0, -beta * s, -epsilon * beta * s - births * nu],
        [force, -out_l, beta * s, epsilon * beta * s],
        [0, sigma, -out_i, 0],
        [0, 0, q * gamma1, -out_c],
    ]
    assert i > 0
    assert out_c - q * gamma1 * sigma / out_l > 0
    assert float(waves["growth"][0]) == pytest.approx(np.linalg.eigvals(jacobian).real.max())
    assert float(waves["growth"][0]) == pytest.approx(0.0152, abs=5e-5)


def test_guedris_greatest_amplification_factors():
    """Euler's shortest wave of I has 1 − 8·d3·τ/h² − τ·(μ0 + γ1), and UPP lets C grow where the equations do."""
    assert float(run("guedri2025/euler-factors")["factor"].max()) == pytest.approx(1 + 0.005 * 0.0993)
    assert float(run("guedri2025/upp-factors", mu=0.3)["factor"].max()) == pytest.approx(1.00009, abs=5e-6)


@pytest.mark.parametrize("name", ["khan2023", "ali2024", "bristy2024", "guedri2025"])
def test_the_coverage_of_a_paper_lists_each_of_its_claims(name):
    stated = paper(name).stated
    assert {claim for item in stated["coverage"] for claim in item["claims"]} == set(stated["claims"])
