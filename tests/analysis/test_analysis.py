import numpy as np
import pytest
from support import PAPERS, SIR

from hbvrep import ComputationError, analyze, limits, load_model
from hbvrep.analysis.branches import dispersion, table_along
from hbvrep.analysis.flows import flows
from hbvrep.analysis.reproduction import r0_over
from hbvrep.analysis.uncertainty import global_sensitivity
from hbvrep.model.expression import evaluate, to_text
from hbvrep.model.parser import parse


@pytest.fixture
def sir(tmp_path):
    (tmp_path / "sir.yaml").write_text(SIR)
    return load_model(tmp_path / "sir.yaml")


def epidemic(equations, new, **more):
    initial = dict.fromkeys(equations, 0.1)
    return load_model(
        {
            "equations": equations,
            "initial": initial,
            "time": {"end": 1},
            "infected": list(new),
            "new_infections": new,
            **more,
        }
    )


def summary(found):
    return [
        (one.kind, pytest.approx(list(one.state.values()), abs=1e-8), one.stable) for one in found.equilibria
    ]


def test_sir_with_births(sir):
    found = analyze(sir)
    assert found.r0 == pytest.approx(20 / 11)
    assert found.sensitivity == pytest.approx({"beta": 1, "gamma": -10 / 11, "mu": -1 / 11, "w": 0})
    assert summary(found) == [("disease-free", [1, 0], False), ("endemic", [0.55, 0.0409090909], True)]


def test_r0_as_a_function_of_a_constant_control(sir):
    u = np.linspace(0, 1, 5)
    expected = 20 / 11 * 0.025 / (0.025 + u)
    assert r0_over(sir, {"u": u}) == pytest.approx(expected)
    assert evaluate(parse(analyze(sir).r0_formula), sir.constants | {"u": u}) == pytest.approx(expected)


def test_a_given_disease_free_state_yields_to_the_equations(sir):
    pinned = load_model(sir.to_dict() | {"disease_free": {"S": 1}})
    assert analyze(pinned.with_values({"u": 0.025})).r0 == pytest.approx(10 / 11)
    assert analyze(pinned.with_values({"mu": 0})).r0 == pytest.approx(2)


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", sorted(PAPERS.glob("*/models/*.yaml")), ids=lambda p: f"{p.parent.parent.name}-{p.stem}"
)
def test_formula_matrix_and_stability_agree(path):
    model = load_model(path)
    found = analyze(model)
    assert evaluate(parse(found.r0_formula), model.constants) == pytest.approx(found.r0, rel=1e-10)
    assert found.equilibria[0].stable == (found.r0 < 1)


def test_a_backward_bifurcation_is_found():
    """With S + I = 1, the endemic states solve 50·I² − 27.5·I + 2.5 = 0."""
    treated = "4*I/(1 + 20*I)"
    found = analyze(
        epidemic({"S": f"1 - S - 2.5*S*I + {treated}", "I": f"2.5*S*I - I - {treated}"}, {"I": "2.5*S*I"})
    )
    low, high = sorted(np.roots([50, -27.5, 2.5]))
    assert found.r0 == pytest.approx(0.5)
    assert summary(found) == [
        ("disease-free", [1, 0], True),
        ("endemic", [1 - low, low], False),
        ("endemic", [1 - high, high], True),
    ]


def test_two_strains_have_an_equilibrium_each():
    equations = {"S": "1 - S - 3*S*I - 2*S*J", "I": "3*S*I - I", "J": "2*S*J - J"}
    found = analyze(epidemic(equations, {"I": "3*S*I", "J": "2*S*J"}))
    assert found.r0 == pytest.approx(3)
    assert summary(found)[1:] == [("endemic", [1 / 2, 0, 1 / 2], False), ("endemic", [1 / 3, 2 / 3, 0], True)]


def test_host_and_vector():
    new = {"H": "a*V*(1 - H)", "V": "b*H*(1 - V)"}
    found = analyze(
        epidemic({"H": f"{new['H']} - H", "V": f"{new['V']} - 2*V"}, new, parameters={"a": 3, "b": 6})
    )
    assert found.r0 == pytest.approx(3)
    assert found.sensitivity == pytest.approx({"a": 0.5, "b": 0.5})
    assert summary(found)[1] == ("endemic", [2 / 3, 2 / 3], True)


def test_numbers_take_over_when_symbols_take_too_long(monkeypatch):
    """A chain of 25 equal stages, each of mean length 1/26, passes on 25/26 of its people."""
    monkeypatch.setattr(limits, "SYMBOLIC_STEPS", 1000)
    stages = [f"I{i}" for i in range(25)]
    new = f"b*S*({' + '.join(stages)})"
    equations = {"S": f"1 - S - {new}", "I0": f"{new} - 26*I0"} | {
        f"I{i}": f"25*I{i - 1} - 26*I{i}" for i in range(1, 25)
    }
    found = analyze(epidemic(equations, dict.fromkeys(stages, 0) | {"I0": new}, parameters={"b": 4}))
    assert found.r0_formula is None
    assert found.r0 == pytest.approx(4 * (1 - (25 / 26) ** 25))
    assert found.sensitivity["b"] == pytest.approx(1)
    assert found.equilibria[1].state["S"] == pytest.approx(1 / found.r0)


def test_r0_is_undefined_if_infection_grows_without_new_infections():
    with pytest.raises(ComputationError, match="undefined"):
        analyze(epidemic({"S": "1 - S - S*I", "I": "S*I + I"}, {"I": "S*I"}))


def test_branches_exchange_stability_at_one(sir):
    run = table_along(sir, "beta", [0.1375, 0.55])
    assert run["R0"].values == pytest.approx([0.5, 2])
    np.testing.assert_equal(run["stable"].values, [[1, np.nan], [0, 1]])
    assert float(run["equilibrium"].sel(value=0.55, branch=1, state="S")) == pytest.approx(0.5)


def test_dispersion_at_the_disease_free_state(sir):
    model = load_model(sir.to_dict() | {"space": {"x": [0, 1], "step": 0.5}, "diffusion": {"S": 1, "I": 0.1}})
    assert dispersion(model, {"S": 1.0, "I": 0.0}, [0, 1, 2]).values == pytest.approx([0.225, 0.125, -0.175])


def test_flows(sir):
    found = {(flow.source, flow.target): to_text(flow.rate) for flow in flows(sir)}
    assert found == {
        (None, "S"): "mu",
        ("S", "I"): "beta*I*S",
        ("S", None): "(mu + u)*S",
        ("I", None): "(gamma + mu)*I",
    }


def test_sobol_indices_of_the_ishigami_function():
    def ishigami(v):
        return np.sin(v["a"]) + 7 * np.sin(v["b"]) ** 2 + 0.1 * v["c"] ** 4 * np.sin(v["a"])

    run = global_sensitivity(ishigami, dict.fromkeys("abc", (-np.pi, np.pi)))
    assert run["sobol_first"].values == pytest.approx([0.3139, 0.4424, 0], abs=0.02)
    assert run["sobol_total"].values == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.02)


def test_prcc_sees_through_a_monotone_transformation():
    ranges = dict.fromkeys("abc", (0, 1))
    plain, bent = (
        global_sensitivity(lambda v, f=f: f(v["a"] - v["b"]), ranges) for f in (np.positive, np.exp)
    )
    assert bent["prcc"].values == pytest.approx(plain["prcc"].values)
    assert plain["prcc"].values == pytest.approx([1, -1, 0], abs=0.04)


@pytest.mark.parametrize("names", ["a", "ab"])
def test_prcc_when_one_parameter_decides_everything(names):
    run = global_sensitivity(lambda v: v["a"] ** 3, dict.fromkeys(names, (0, 1)), samples=256)
    assert run["prcc"].values == pytest.approx([1, 0][: len(names)])
