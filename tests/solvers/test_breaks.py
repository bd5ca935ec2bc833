import numpy as np
import pytest
from odes import CASES, final, ode

from hbvrep import AccuracyWarning, load_model, simulate
from hbvrep.model.expression import FUNCTIONS
from hbvrep.model.numeric import evaluate_array
from hbvrep.model.parser import parse
from hbvrep.solvers.breaks import breaks
from hbvrep.solvers.intervals import enclose
from hbvrep.solvers.signs import keeps_sign


@pytest.mark.parametrize("case", ["short-pulse", "smooth-pulse"])
def test_a_campaign_is_not_stepped_over(case):
    model = load_model(CASES / f"faults/{case}.yaml")
    assert final(model)[0] == pytest.approx(1000 / np.e, rel=1e-9)
    with pytest.warns(AccuracyWarning, match="the step 5 may leap over"):
        simulate(model.with_values({"time.step": 5}), method="rk4")


@pytest.mark.parametrize(
    ("pulse", "area"),
    [
        ("exp(-(1e3*(t - 700))^2)", np.sqrt(np.pi) / 1e3),
        ("exp(-(t*t - 1400*t + 490000))", np.sqrt(np.pi)),
        ("exp(-z*(t - 700)^2)", np.sqrt(np.pi / 9)),
        ("z*tanh(50*(t - 700)) - z*tanh(50*(t - 700.1))", 1.8),
        ("1/(1 + exp(-200*(t - 700)))/(1 + exp(200*(t - 700.5)))", 0.5),
        ("1/cosh(30*(t - 700))^2", 1 / 15),
        ("1/(1 + (100*(t - 700))^8)", np.pi / 4 / np.sin(np.pi / 8) / 100),
        (
            "exp(-t/100 - 1e6*sin(pi*(t - 50)/500)^2)",
            500 / np.sqrt(np.pi) / 1e3 * np.exp(-0.5 - 5 * np.arange(8)).sum(),
        ),
        ("max(0, 1 - 1e4*(t - 700)^2)", 4 / 300),
        ("min(1, max(0, 1 - abs(t - 700)), 0.5)", 0.75),
        ("piecewise(1, 700 < t <= 700.001, 0)", 0.001),
        ("piecewise(1, mod(t, 365) < 0.5, 0)", 5),
        ("piecewise(1, sin(2*pi*t/365) > cos(0.001), 0)", 3.65 / np.pi),
        ("abs(t - 700)/(t - 700) - abs(t - 701)/(t - 701)", 2),
    ],
)
def test_each_shape_of_pulse_gives_its_area(pulse, area):
    assert final(ode({"y": pulse, "z": 0}, {"y": 1, "z": 9}, 3650))[0] - 1 == pytest.approx(area, rel=2e-6)


def test_corners_are_exact_and_a_season_has_none():
    found = breaks(ode({"y": "piecewise(1, t < 2, 3, t <= 4, abs(t - 7))*cos(t)"}, {"y": 0}, 10))
    assert found.corners.tolist() == [2, np.nextafter(4, 5), 7]
    assert found.features.size == 0


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}(a{', b' * (name in ('min', 'max'))})" for name in FUNCTIONS),
        *("a*b - a", "a/b", "a^b", "a^2", "a^3", "a^(-1)", "a^(-2)", "-a + b"),
        "piecewise(a, a < b and not b >= 1, b, a == b or a > 0, 7)",
    ],
)
def test_an_enclosure_holds_every_value(text):
    random = np.random.default_rng(0)
    low, width = random.normal(0, 2, (2, 300, 1)), random.exponential(1, (2, 300, 1))
    least, greatest = enclose(parse(text), dict(zip("ab", zip(low, low + width, strict=True), strict=True)))
    values = evaluate_array(
        parse(text), dict(zip("ab", low + width * random.random((2, 300, 50)), strict=True))
    )
    assert not ((values < least) | (values > greatest)).any()
    assert (np.isfinite(least) & np.isfinite(greatest)).mean() > 0.3


def test_which_states_keep_their_sign():
    """C can be drained below 0, and D is fed by C."""
    rates = {"A": "1 + cos(t) - A*B/(A + B)", "B": "A^0.9 - u*B", "C": "A - 1", "D": "C - D"}
    assert keeps_sign(ode(rates, dict.fromkeys(rates, 1), controls={"u": {"min": -1, "max": 1}})) == (
        "A",
        "B",
    )
