"""The checker rejects what is false, whoever offers it."""

import copy
import json
import subprocess
import sys
from fractions import Fraction

import pytest
from flint import fmpq, fmpz_mpoly_ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from theorems import audited, model, written

from hbvrep import load_model
from hbvrep.proofs import decide
from hbvrep.proofs.checker import Question, Setting, Terms, check, follow
from hbvrep.proofs.checker.algebra import Ratio, Ring, Unproved, factorize
from hbvrep.proofs.checker.balls import Point, signs_of
from hbvrep.proofs.checker.facts import SYMBOLS, Facts, Relation
from hbvrep.proofs.checker.signs import verify
from hbvrep.proofs.search.signs import STEPS, Prover


def certificate(name, theorem):
    return copy.deepcopy(audited(name)[theorem].certificate)


def changed(name, **equations):
    data = model(name).to_dict()
    return load_model(data | {"equations": data["equations"] | equations})


def step(found, by):
    return next(step for step in found["plan"]["ways"][0] if step["by"] == by)


@pytest.mark.parametrize("theorem", ["positivity", "bounded", "disease-free-global", "endemic-global"])
def test_a_certificate_does_not_pass_for_a_model_whose_solutions_turn_negative(theorem):
    assert check(model("seir"), json.loads(json.dumps(certificate("seir", theorem))))
    assert not check(changed("seir", R="gamma*I - mu*R - mu"), certificate("seir", theorem))


def test_a_certificate_does_not_pass_for_another_question_or_verdict():
    found = certificate("leaky-vaccine", "endemic-global")
    for kind in ("disease-free-global", "no-endemic-below", "bounded"):
        assert not check(model("leaky-vaccine"), found | {"question": found["question"] | {"kind": kind}})
    assert not check(model("leaky-vaccine"), found | {"status": "disproved"})
    found = certificate("leaky-vaccine", "disease-free-global")
    assert not check(
        model("leaky-vaccine"), found | {"plan": {"rule": "signs", "charts": []}, "status": "proved"}
    )


def test_a_proof_under_a_condition_does_not_pass_without_it():
    found = decide.theorem(model("virus-logistic"), "endemic-local", given=["r <= d"])["certificate"]
    assert check(model("virus-logistic"), found)
    for given_ in ([], ["r <= 2*d"], ["r >= d"]):
        assert not check(model("virus-logistic"), found | {"terms": found["terms"] | {"given": given_}})


@pytest.mark.parametrize(
    "tamper",
    [
        lambda found: step(found, "lyapunov")["logs"][1].__setitem__(0, "2"),
        lambda found: step(found, "lyapunov")["gaps"].pop(),
        lambda found: found["plan"]["ways"][0].remove(step(found, "lyapunov")),
        lambda found: found["plan"]["ways"][0].remove(step(found, "persist")),
        lambda found: found["plan"]["ways"][0].remove(step(found, "positive")),
        lambda found: step(found, "persist").update(core=[3]),
        lambda found: step(found, "persist").update(steps=[]),
        lambda found: found["plan"]["layers"][0].update(ceiling="0"),
        lambda found: found["plan"]["layers"][0]["decay"].pop("3"),
        lambda found: found["plan"]["layers"].clear(),
        lambda found: found["signs"].append([]),
        lambda found: found.pop("plan"),
    ],
)
def test_a_tampered_proof_is_rejected(tamper):
    found = certificate("seir", "endemic-global")
    tamper(found)
    assert not check(model("seir"), found)


def test_terms_whose_logarithms_do_not_cancel_are_rejected():
    """−log I has the rate −(S/S* − 1), which is a term a·(z − 1) but has no sign."""
    sir = written({"S": "a - S - b*S*I", "I": "b*S*I - 2*I"}, {"I": "b*S*I"})
    plan = decide.theorem(sir, "endemic-global")["certificate"]["plan"]
    setting, steps = Setting(sir, Terms()), plan["ways"][0]
    star = setting.star[1]
    lie = {
        "logs": [["1", "x1"]],
        "rest": [[f"-1 : {star}", "x1"]],
        "gaps": [["1", {"x0": 1}, True]],
        "squares": [],
    }
    follow(setting, Prover(STEPS), Question("endemic-global"), plan)
    next(step for step in steps if step["by"] == "lyapunov").update(lie)
    with pytest.raises(Unproved):
        follow(setting, Prover(STEPS), Question("endemic-global"), plan)


@pytest.mark.parametrize(
    ("name", "theorem", "part", "key", "factor"),
    [
        ("virus-logistic", "endemic-local", "exact", "r", Fraction(1, 100)),
        ("virus-logistic", "endemic-local", "exact", "lambda", -1),
        ("virus-logistic", "endemic-global", "exact", "r", Fraction(1, 100)),
        ("virus-logistic", "endemic-global", "exact", "V", 0),
        ("leaky-vaccine", "no-endemic-below", "exact", "beta", 2),
        ("leaky-vaccine", "no-endemic-below", "exact", "beta", Fraction(1, 2)),
        ("leaky-vaccine", "no-endemic-below", "near", "I", 0),
    ],
)
def test_a_false_witness_is_rejected(name, theorem, part, key, factor):
    found = certificate(name, theorem)
    assert check(model(name), found)
    values = found["plan"][part]
    values[key] = str(Fraction(values[key]) * factor) if part == "exact" else values[key] * factor
    assert not check(model(name), found)


def test_the_checker_needs_nothing_of_the_search():
    code = "import sys, hbvrep.proofs.checker; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "flint" in loaded and not {"z3", "scipy", "sympy", "hbvrep.proofs.search"} & set(loaded)


RING = Ring("abc")
MONOMIALS = st.tuples(*[st.integers(0, 2)] * 3).map(lambda m: m + (0,) * (RING.context.nvars() - 3))
POLYS = st.dictionaries(MONOMIALS, st.integers(-3, 3), min_size=1, max_size=3).map(RING.context.from_dict)


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(POLYS, st.integers(0, 2)), max_size=4), st.tuples(*[st.integers(-1, 2)] * 3), st.data()
)
def test_facts_that_hold_at_a_point_are_never_refuted(polys, values, data):
    point = Point(RING, {slot: fmpq(value) for slot, value in enumerate(values)})
    relations = []
    for value, k in [*((RING.variable(slot), slot) for slot in range(3)), *((Ratio(p), k) for p, k in polys)]:
        true = [signs for signs in SYMBOLS.values() if signs_of(point(value)) <= signs]
        relations.append(Relation(value, true[k]))
    facts = Facts(RING).given(*relations)
    assert not facts.empty
    with pytest.raises(Unproved):
        Prover(30).find(facts)
    index, slot = data.draw(st.integers(0, 3)), data.draw(st.integers(0, 2))
    steps = [[name, index, slot, []] for name in ("solve", "slack", "share")]
    sums = [["sum", [[index, by]], [[by, "x0 - x1"]]] for by in ("1", "-1", "x2")]
    for tree in (*steps, *sums, ["roots", index], ["split", f"x{slot}", [], [], []]):
        with pytest.raises((Unproved, IndexError, ValueError)):
            verify(facts, tree)


@pytest.mark.parametrize("size", [5, 2**33, 10**30])
def test_factors_are_found_whatever_the_size_of_their_coefficients(size):
    x, y = fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()
    unit, found = factorize(-6 * (x + size * y) * (x + y) * (2 * x - y) ** 2)
    assert unit == -6
    assert sorted(found, key=str) == sorted([(x + size * y, 1), (x + y, 1), (2 * x - y, 2)], key=str)
