"""Measures against closed forms, and verdicts against their own error."""

import math

import numpy as np
import pytest
from support import ROOT

from hbvrep import InputError
from hbvrep.claims.precision import Gap, settle
from hbvrep.claims.series import Series, over_time
from hbvrep.claims.trial import Trial

# X = a·sin(2·pi·t).
WAVES = """\
parameters: {a: 1}
equations: {X: a*2*pi*cos(2*pi*t)}
initial: {X: 0}
time: {end: 300}
"""
# U = sin(2·pi·t) everywhere, so the grid adds no error.
FIELD = """\
equations: {U: 2*pi*cos(2*pi*t)}
initial: {U: 0}
diffusion: {U: 0.1}
space: {x: [0, 1], step: 0.25}
time: {end: 30}
"""
# The optimum is u = -tanh(1 - t)·X, with X = cosh(1 - t)/cosh(1) and J = tanh(1).
REGULATOR = """\
equations: {X: u}
initial: {X: 1}
time: {end: 1}
controls: {u: {min: -2, max: 2}}
objective: X^2 + u^2
"""
RUNS = """\
decay: {kind: simulate, set: {beta: 0, gamma: 0.25}}
waves: {kind: simulate, model: waves}
sweep: {kind: simulate, model: waves, set: {time.end: 200}, grid: {a: [1, 3]}}
field: {kind: diffuse, model: field}
optimum: {kind: optimize, model: regulator}
strategies: {kind: strategies, model: regulator}
steps: {kind: simulate, method: euler, set: {beta: 0, gamma: 0.475, time.step: 1, time.end: 2}}
escape: {kind: simulate, model: escape, partial: true}
surface: {kind: r0-grid, set: {gamma: 0.25}, over: {mu: [0.1, 0.2, 0.3, 0.4], beta: [0.5, 1]}}
cycling:
  kind: procedure
  model: regulator
  set: {time.step: 0.25}
  adjoint: {p: -X}
  laws: {u: 2*sin(1e6*p)}
"""
FILES = {
    "runs": RUNS,
    "figures": "",
    "paper": "title: Closed forms",
    "models/waves": WAVES,
    "models/field": FIELD,
    "models/regulator": REGULATOR,
    "models/escape": "equations: {X: X^2}\ninitial: {X: 1}\ntime: {end: 2}",
}


@pytest.mark.parametrize(
    ("measure", "value", "accuracy"),
    [
        ("decay, of: I, take: integral", 0.01 * (1 - math.exp(-27.5)) / 0.275, 1e-8),
        ("decay, of: I, take: settling-time", math.log(20) / 0.275, 1e-8),
        ("decay, of: I, take: fall-time, band: 0.5", math.log(2) / 0.275, 1e-8),
        ("decay, of: t*I, take: peak-time", 1 / 0.275, 1e-8),
        ("decay, of: 'min(t, 30 - 4*t)', take: peak-time", 6, 1e-8),
        ("decay, of: 'min(t, 6, 13 - t)', take: peak-time", 6, 1e-8),
        ("decay, of: I, where: {t: 2.345}", 0.01 * math.exp(-0.275 * 2.345), 1e-8),
        ("decay, of: gamma, take: integral", 25, 1e-12),
        ("decay, of: I*sin(40*t), take: integral", 0.01 * 40 / (1600 + 0.275**2), 1e-6),
        ("decay, of: 'piecewise(1, 50 < t < 50.001, 0)', take: integral", 0.001, 1e-8),
        ("waves, of: X^2, take: integral", 150, 1e-7),
        ("waves, of: abs(X), take: integral", 600 / math.pi, 1e-6),
        ("waves, of: X, take: min", -1, 1e-7),
        ("waves, of: X*(1 - (t - 200.25)^2/1e5), take: peak-time", 200.25, 1e-7),
        ("sweep, of: X, take: max", 3, 1e-7),
        ("sweep, of: X, where: {a: 1.5, t: 100.25}", 1.5, 1e-7),
        pytest.param("field, of: U, space: mean, take: max", 1, 1e-3, marks=pytest.mark.slow),
        pytest.param("field, of: U^2, where: {x: 0.3}, take: integral", 15, 1e-3, marks=pytest.mark.slow),
        ("optimum, of: u, where: {t: 0.3333}", -math.sinh(0.6667) / math.cosh(1), 1e-3),
        ("optimum, of: X, take: integral", math.tanh(1), 1e-4),
        ("steps, of: I^2, take: integral", 1e-4 * (0.5 + 0.25 + 0.0625 / 2), 1e-12),
        ("surface, of: R0, where: {mu: 0.25, beta: 0.5}", 1, 0.02),
    ],
)
def test_a_measure_is_within_its_stated_error_of_the_closed_form(judged, measure, value, accuracy):
    record = judged(f"{{kind: number, printed: 1, within: 1e6, measure: {{run: {measure}}}}}", **FILES)
    assert abs(record["computed"] - value) <= accuracy * abs(value)
    assert (
        abs(record["computed"] - value)
        <= max(record["error"], 1e-10 * abs(value))
        < 1e4 * accuracy * abs(value)
    )


def test_a_thousand_cycles(judged):
    case = ROOT / "tests" / "cases" / "faults" / "many-cycles"
    crest, greatest = (judged(name=name, at=case) for name in ("crest", "greatest"))
    assert (crest["verdict"], greatest["verdict"]) == ("confirmed", "refuted")
    assert greatest["parts"][0]["numbers"]["X"]["value"] == pytest.approx(1, abs=1e-6)


def test_settling_ends_at_a_crest_that_barely_leaves_the_band():
    """The last crest of |y| to pass the band does so by a billionth, which no sample shows."""

    def at(t):
        return np.exp(-t / 20) * np.sin(np.pi * t)

    series = Series.resolving(at, np.linspace(0, 600, 1777), 1e-6, 1000)
    assert over_time(series, "settling-time", math.exp(-2) * (1 - 1e-9)) == pytest.approx(40.495, abs=1e-3)


@pytest.mark.parametrize(("printed", "verdict"), [("0.7615942", "confirmed"), ("0.7615944", "refuted")])
def test_an_optimal_cost_is_judged_to_seven_digits(judged, printed, verdict):
    record = judged(
        f"{{kind: number, printed: {printed}, measure: {{run: optimum, of: objective}}}}", **FILES
    )
    assert record["verdict"] == verdict
    assert f"printed {printed}, computed 0.761594" in record["summary"].lower()
    assert "±" in record["summary"]


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        ("inequality, run: waves, holds: X <= 1.000001", "confirmed"),
        ("inequality, run: waves, holds: X <= 0.999999", "refuted"),
        ("inequality, run: waves, holds: X < 1", "open"),
        ("inequality, run: decay, holds: I > 0", "confirmed"),
        ("inequality, run: waves, holds: X > 0, where: {t: 0}", "refuted"),
        ("inequality, run: sweep, holds: X < 2", "refuted"),
        pytest.param("inequality, run: field, holds: U < 0.5", "refuted", marks=pytest.mark.slow),
        ("number, printed: 1.000000000000000, measure: {run: waves, of: X, where: {t: 200.25}}", "open"),
        ("comparison, let: {x: {run: waves, of: X, where: {t: 200}}}, holds: x > 0", "open"),
        # X = 1/(1 - t) escapes at t = 1.
        ("inequality, run: escape, holds: X > 0", "open"),
        ("inequality, run: escape, holds: X < 5, where: {t: 0.9}", "refuted"),
        ("comparison, let: {x: {run: escape, of: X, take: final}}, holds: x > 0", "open"),
        ("comparison, let: {end: {run: escape, of: t, take: final}}, holds: end >= 2", "refuted"),
        ("comparison, let: {x: {run: cycling, of: X, take: initial}}, holds: x > 0", "open"),
        ("comparison, let: {done: {run: cycling, of: converged}}, holds: done > 0", "refuted"),
    ],
)
def test_a_verdict_needs_a_gap_beyond_the_error_and_a_finished_run(judged, check, verdict):
    assert judged(f"{{kind: {check}}}", **FILES)["verdict"] == verdict


def test_a_close_call_is_solved_more_tightly():
    """Each accuracy is a hundred times better, and only the last two tell 1 + 1e-7 from 1."""

    def gap(trial):
        value = 1 + 1e-7 - 1e-6 / 100.0**trial.tighter
        return Gap(1, value, True, {"value": value})

    ruling = settle(gap, Trial(None, None))
    assert ruling.holds
    assert 1e-10 < ruling.numbers["value"].error < 1e-7


def test_a_summary_shows_the_difference_that_it_reports(judged):
    measures = "{a: {run: known, of: R0}, b: {run: known, of: 1.0000001*R0}}"
    record = judged(f"{{kind: comparison, let: {measures}, holds: a < b, words: '{{a}} against {{b}}'}}")
    assert record["computed"] == "1.81818182 against 1.818182"
    assert "(error " in record["summary"]


def test_a_control_of_a_strategy_is_not_its_default(judged):
    with pytest.raises(InputError, match="no single 'u'"):
        judged("{kind: number, printed: 0, measure: {run: strategies, of: u, where: {strategy: u}}}", **FILES)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("take", "value"), [("peak-time", 1), ("max", 1 / math.e), ("integral", 1 - 6 / math.e**5)]
)
def test_measures_of_a_field_too_large_to_keep(judged, take, value):
    """U = t·exp(-t), which Euler's scheme follows to about its step."""
    model = """\
equations: {U: exp(-t) - U}
initial: {U: 0}
diffusion: {U: 0.01}
space: {x: [0, 1], y: [0, 1], step: 0.02}
time: {end: 5, step: 0.001}
"""
    files = {"runs": "wide: {kind: diffuse, model: wide, scheme: euler}", "models/wide": model}
    measure = f"{{run: wide, of: U, space: mean, take: {take}}}"
    record = judged(f"{{kind: number, printed: 1, within: 1, measure: {measure}}}", **FILES | files)
    assert record["computed"] == pytest.approx(value, rel=2e-3)
