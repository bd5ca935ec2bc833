import math

import pytest
import sympy
from support import edit, write

from hbvrep import ComputationError, InputError
from hbvrep.claims.algebra import factored
from hbvrep.claims.library import Library
from hbvrep.claims.misprints import search
from hbvrep.claims.paper import judge_claims
from hbvrep.project.config import load_project


@pytest.fixture
def judged(project):
    """Judge a claim of the toy paper, or a new one with the given checks."""
    folder = project / "config" / "papers" / "toy"

    def judge(checks=None, name="new", **files):
        if checks:
            files["claims"] = f"new:\n  where: here\n  statement: It is so.\n  checks: [{checks}]"
        write(folder, {f"{key}.yaml": text for key, text in files.items()})
        paper = load_project(project).papers["toy"]
        return judge_claims("toy", {name: paper.claims[name]}, paper.setup, Library({}))[0]

    judge.folder = folder
    return judge


def test_correcting_a_number_turns_its_verdict(judged):
    record = judged(name="wrong-r0")
    assert (record["verdict"], record["basis"], record["claimed"]) == ("refuted", "numeric", 0.182)
    assert record["computed"] == pytest.approx(20 / 11)
    assert record["readings"]["tenth"]["verdict"] == "confirmed"
    edit(judged.folder / "claims.yaml", "0.182", "1.82")
    assert judged(name="wrong-r0")["verdict"] == "confirmed"


def test_correcting_a_formula_turns_its_verdict(judged):
    record = judged(name="wrong-formula")
    assert (record["verdict"], record["basis"]) == ("refuted", "symbolic")
    assert record["parts"][0]["formulas"]["difference"] == "I*gamma"
    edit(judged.folder / "claims.yaml", "- mu*I}", "- (mu + gamma)*I}")
    assert judged(name="wrong-formula")["verdict"] == "confirmed"


@pytest.mark.parametrize(
    ("printed", "holds"),
    [("2", True), ("1.8", True), ("1.80", False), ("1.818", True), ("1.819", False), ("18e-1", True)],
)
def test_a_number_is_matched_to_the_digits_printed(judged, printed, holds):
    record = judged(f"{{kind: number, printed: {printed}, measure: {{run: known, of: R0}}}}")
    assert record["verdict"] == ("confirmed" if holds else "refuted")


@pytest.mark.parametrize(
    ("factor", "words"), [("1.0001", "1.8182 against 1.8184"), ("1.0000001", "1.818 against 1.818")]
)
def test_a_comparison_shows_no_digits_of_the_solvers_noise(judged, factor, words):
    measures = f"{{a: {{run: known, of: R0}}, b: {{run: known, of: {factor}*R0}}}}"
    record = judged(f"{{kind: comparison, let: {measures}, holds: a < b, words: '{{a}} against {{b}}'}}")
    assert record["computed"] == words


def test_a_verdict_that_turns_within_a_range_depends(judged):
    """R0 = 0.5/(γ + 0.025) is 1 at γ = 0.475."""
    record = judged(name="spreads")
    assert record["verdict"] == "depends"
    assert record["turns"] == [{"assumption": "gamma", "at": 0.475, "holds": "below"}]
    assert record["readings"]["tenth"]["verdict"] == "refuted"
    edit(judged.folder / "paper.yaml", "[0.1, 1]", "[0.1, 0.4]")
    assert judged(name="spreads")["verdict"] == "confirmed"


def test_a_number_that_is_met_only_in_a_narrow_window_depends(judged):
    record = judged("{kind: number, printed: 1.250, measure: {run: analysis, of: R0}}")
    assert record["verdict"] == "depends"
    assert [turn["at"] for turn in record["turns"]] == [0.375, 0.375]


def test_a_part_that_always_fails_settles_the_claim(judged):
    spreads = "{kind: comparison, let: {R0: {run: analysis, of: R0}}, holds: R0 > 1}"
    assert judged(f"{spreads}, {{kind: identity, derive: r0, printed: beta}}")["verdict"] == "refuted"


def test_untestable(judged):
    record = judged(name="most-cases")
    assert (record["verdict"], record["computed"]) == ("untestable", "There are no data.")


def test_an_inequality_fails_with_its_worst_point(judged):
    assert judged("{kind: inequality, each: [S, I], run: plain, holds: X >= 0}")["verdict"] == "confirmed"
    record = judged("{kind: inequality, run: plain, holds: S <= 0.5, where: {t: 0}}")
    assert (record["verdict"], record["basis"], record["computed"]) == (
        "refuted",
        "counterexample",
        "S = 0.99",
    )


@pytest.mark.parametrize(
    ("rest", "verdict", "basis"),
    [
        ("holds: R0 < 4", "confirmed", "sampled"),
        ("holds: R0 < 3", "refuted", "counterexample"),
        ("given: beta < 0.8, holds: R0 < 3", "confirmed", "sampled"),
        ("exists: true, holds: R0 > 3", "confirmed", "numeric"),
        ("exists: true, holds: R0 > 4", "refuted", "sampled"),
    ],
)
def test_sampled_properties(judged, rest, verdict, basis):
    record = judged(
        f"{{kind: sampled, vary: {{beta: [0.1, 1]}}, samples: 12, let: {{R0: {{run: known, of: R0}}}}, {rest}}}"
    )
    assert (record["verdict"], record["basis"]) == (verdict, basis)


@pytest.mark.parametrize(
    "checks",
    [
        "{kind: comparison, let: {v: {run: known, of: log(-R0)}}, holds: v > 0}",
        "{kind: comparison, let: {v: {run: plain, of: S}}, holds: v > 0}",
        "{kind: comparison, let: {v: {run: plain, of: S, where: {t: 500}}}, holds: v > 0}",
        "{kind: sampled, vary: {beta: [0.1, 1]}, let: {v: {run: known, of: R0}}, given: v < 0, holds: v > 0}",
    ],
)
def test_a_check_that_cannot_be_carried_out_is_an_error(judged, checks):
    with pytest.raises((ComputationError, InputError), match="claim 'new'"):
        judged(checks)


@pytest.mark.parametrize(
    ("measure", "value"),
    [
        ("of: I, take: integral", 0.01 * (1 - math.exp(-27.5)) / 0.275),
        ("of: I, take: settling-time", math.log(20) / 0.275),
        ("of: I, take: fall-time, band: 0.5", math.log(2) / 0.275),
        ("of: t*I, take: peak-time", 1 / 0.275),
        ("of: I, where: {t: 2.345}", 0.01 * math.exp(-0.275 * 2.345)),
    ],
)
def test_measures_of_exponential_decay(judged, measure, value):
    runs = "decay: {kind: simulate, set: {beta: 0, gamma: 0.25}}"
    record = judged(
        f"{{kind: number, printed: 0, within: 1, measure: {{run: decay, {measure}}}}}", runs=runs, figures=""
    )
    assert record["computed"] == pytest.approx(value, rel=5e-3 if "peak" in measure else 2e-4)


RECIPE = """\
printed:
  kind: procedure
  set: {time.step: 1}
  adjoint: {p: (force + mu + u)*p - force*q, q: -1 + beta*S*(p - q) + (gamma + mu)*q}
  laws: {u: p*S/w}
"""


@pytest.mark.parametrize(
    ("identity", "right", "wrong"),
    [
        ("derive: adjoint, run: printed, maximized: {}", "false", "true"),
        ("derive: control-laws, run: printed, maximized: {}", "false", "true"),
        ("derive: disease-free, printed: {{S: {}}}", "mu/(mu + u)", "1"),
        (
            "derive: endemic, printed: {{I: {}}}",
            "mu/(gamma + mu) - (mu + u)/beta",
            "mu/(gamma + mu) - mu/beta",
        ),
        ("derive: sensitivity, printed: {{gamma: {}}}", "-gamma/(gamma + mu)", "-1"),
        ("derive: r0, at: {{u: 0}}, printed: {}", "beta/(gamma + mu)", "beta/(gamma + mu) + 1e-12"),
    ],
)
def test_each_identity_can_hold_and_can_fail(judged, identity, right, wrong):
    verdicts = [
        judged(f"{{kind: identity, {identity.format(v)}}}", runs=RECIPE, figures="")["verdict"]
        for v in (right, wrong)
    ]
    assert verdicts == ["confirmed", "refuted"]


def test_constants_that_make_two_models_agree_are_solved_for(judged):
    other = "extends: model.yaml\nequations: {S: mu - force*S - (mu + 2*w)*S}"
    check = "{kind: identity, derive: model, same_as: other, for_some: [u]}"
    assert judged(check, **{"models/other": other})["computed"] == "they need u = 2*w"
    assert judged(check, **{"models/other": other.replace("w)*S", "w)*S*I")})["verdict"] == "refuted"


def test_factoring_keeps_the_value_and_cancels():
    a, b, c = sympy.symbols("a b c", real=True)
    for value in (
        (a**2 - b**2) / (b - a),
        1 / (a + b) - c / (a * c + b * c) + 2 * a / 3,
        (1 + a / (b - c)) ** -2 - a,
    ):
        assert sympy.cancel(factored(value) - value) == 0
    assert factored((a**2 - b**2) / (b - a)) == -a - b


TRUE = {"beta": 0.53, "gamma": 0.21, "mu": 0.034}


def r0_with(values):
    return lambda changes: (v := values | changes)["beta"] / (v["gamma"] + v["mu"])


@pytest.mark.parametrize(
    ("planted", "repair"),
    [
        ({"gamma": 2.1}, {"gamma": 0.21}),
        ({"mu": 0.00034}, {"mu": 0.034}),
        ({"beta": 0.034, "mu": 0.53}, {"beta": 0.53, "mu": 0.034}),
    ],
)
def test_a_planted_misprint_is_found(planted, repair):
    found = search(r0_with(TRUE | planted), TRUE | planted, 2.172, 0.0005)
    assert [candidate["values"] for candidate in found["candidates"]] == [repair]
    assert found["tried"] == 3 * 6 + 3 + 6


def test_without_a_misprint_there_is_no_candidate_but_a_needed_value():
    found = search(r0_with(TRUE), TRUE, 3.3, 0.0005)
    assert found["candidates"] == []
    assert found["needed"].pop("mu") is None
    assert found["needed"] == pytest.approx({"beta": 3.3 * 0.244, "gamma": 0.53 / 3.3 - 0.034}, rel=1e-4)


def test_the_search_runs_on_a_refuted_number(judged):
    [found] = judged(name="wrong-r0")["misprints"]
    assert {"beta": 0.05} in [candidate["values"] for candidate in found["candidates"]]
