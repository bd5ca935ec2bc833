"""Theorems about the toy paper's SIR model, whose R0 is β/(γ + μ) without control."""

import pytest


@pytest.mark.parametrize(
    ("keys", "verdict", "basis"),
    [
        ("cites: positivity, free: u", "confirmed", "proof"),
        ("cites: threshold, r0: beta/(gamma + mu)", "confirmed", "proof"),
        ("cites: threshold, r0: beta/gamma", "refuted", "counterexample"),
        ("cites: no-endemic-below, negated: true", "refuted", "proof"),
        ("invariant: S + I <= 1", "confirmed", "proof"),
        ("invariant: S + I <= 1/2", "refuted", "counterexample"),
        ("bound: {total: S + I, limit: 1, rate: mu}", "confirmed", "proof"),
        ("let: {dI: {derive: rate, of: I}}, given: [R0 < 1, S <= 1], holds: dI <= 0", "confirmed", "proof"),
        ("let: {dI: {derive: rate, of: I}}, given: [R0 < 1], holds: dI <= 0", "refuted", "counterexample"),
        ("about: endemic, holds: [stable, R0*S == 1]", "confirmed", "proof"),
        ("about: endemic, exists: true, holds: R0 < 1", "refuted", "proof"),
        ("about: endemic, exists: true, holds: I > S", "confirmed", "proof"),
        ("symbols: h, holds: h + mu > mu", "confirmed", "proof"),
        ("reals: h, holds: h + mu > mu", "refuted", "counterexample"),
        ("at: {beta: gamma}, holds: R0 < 1", "confirmed", "proof"),
        ("fixed: [beta, mu], holds: beta > mu", "confirmed", "proof"),
        ("holds: exp(mu) > mu + sin(mu)^2", "open", "sampled"),
    ],
)
def test_a_theorem_is_proved_or_disproved_or_left_open(judged, keys, verdict, basis):
    record = judged(f"{{kind: theorem, {keys}}}")
    assert (record["verdict"], record["basis"]) == (verdict, basis)


def test_a_theorem_at_an_assumed_value_depends_on_it(judged):
    record = judged("{kind: theorem, fixed: all, holds: R0 > 1}")
    assert record["turns"] == [{"assumption": "gamma", "at": 0.475, "holds": "below"}]


def test_a_counterexample_is_in_the_record(judged):
    values = judged("{kind: theorem, holds: beta > gamma}")["parts"][0]["proof"]["witness"]["parameters"]
    assert values["beta"] <= values["gamma"]
