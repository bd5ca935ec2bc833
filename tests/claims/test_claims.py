import pytest
from support import edit

from hbvrep import ComputationError, InputError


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
        ("holds: R0 < 4", "open", "sampled"),
        ("holds: R0 < 3", "refuted", "counterexample"),
        ("given: beta < 0.8, holds: R0 < 3", "open", "sampled"),
        ("examples: [{beta: 1.2}], holds: R0 < 4", "refuted", "counterexample"),
        ("exists: true, holds: R0 > 3", "confirmed", "numeric"),
        ("exists: true, holds: R0 > 4", "open", "sampled"),
    ],
)
def test_samples_settle_only_what_they_find(judged, rest, verdict, basis):
    record = judged(
        f"{{kind: sampled, vary: {{beta: [0.1, 1]}}, samples: 12, let: {{R0: {{run: known, of: R0}}}}, {rest}}}"
    )
    assert (record["verdict"], record["basis"]) == (verdict, basis)


@pytest.mark.parametrize(
    "checks",
    [
        "{kind: comparison, let: {v: {run: known, of: log(-R0)}}, holds: v > 0}",
        "{kind: comparison, let: {v: {run: plain, of: S}}, holds: v > 0}",
        "{kind: comparison, let: {v: {run: plain, of: S, where: {state: S}}}, holds: v > 0}",
        "{kind: comparison, let: {v: {run: plain, of: S, where: {t: 500}}}, holds: v > 0}",
        "{kind: sampled, vary: {beta: [0.1, 1]}, let: {v: {run: known, of: R0}}, given: v < 0, holds: v > 0}",
    ],
)
def test_a_check_that_cannot_be_carried_out_is_an_error(judged, checks):
    with pytest.raises((ComputationError, InputError), match="claim 'new'"):
        judged(checks)


def test_a_sufficient_check_confirms_and_never_refutes(judged):
    check = "{{kind: comparison, sufficient: true, let: {{R0: {{run: known, of: R0}}}}, holds: R0 > {}}}"
    assert [judged(check.format(bound))["verdict"] for bound in (1, 2)] == ["confirmed", "open"]


def test_the_first_check_that_is_not_open_decides(judged):
    search = "{kind: sampled, examples: [{beta: 0.1}], let: {R0: {run: known, of: R0}}, holds: R0 > 0}"
    checks = f"{search}, {{kind: identity, derive: r0, at: {{u: 0}}, printed: beta/(gamma + mu)}}"
    assert judged(checks)["verdict"] == "open"
    record = judged(checks, more="combine: first")
    assert (record["verdict"], record["basis"]) == ("confirmed", "symbolic")


@pytest.mark.parametrize(
    ("check", "message"),
    [
        ("{kind: sampled, let: {}, holds: 1 > 0}", "'vary' or 'examples'"),
        ("{kind: sampled, examples: [{bta: 1}], let: {v: {run: known, of: R0}}, holds: v > 0}", "'beta'"),
        ("{kind: identity, derive: jacobian, printed: [[1, 2], [3]]}", "same length"),
        ("{kind: identity, derive: jacobian, printed: [[1, 2], [3, gama]]}", "'gamma'"),
        ("{kind: identity, derive: jacobian, by: [mu], printed: [[1]]}", "'mu'"),
        ("{kind: identity, derive: r0, then: trace, printed: 1}", "needs a matrix"),
        ("{kind: theorem, cites: bounded, holds: S > 0}", "give one of"),
        ("{kind: theorem, cites: boundd}", "'bounded'"),
        ("{kind: theorem, holds: stable}", "need 'about'"),
        ("{kind: theorem, holds: S > Z}", "'Z'"),
    ],
)
def test_a_faulty_check_is_refused_at_its_line(judged, check, message):
    with pytest.raises(InputError, match=rf"claims.yaml:4.*{message}"):
        judged(check)


def test_each_may_name_a_formula(judged):
    check = "{kind: inequality, each: [S, N], run: plain, holds: X < 0.995, where: {t: 0}}"
    record = judged(check, paper="title: Toy\nformulas: {N: S + I}", figures="")
    assert [part["holds"] for part in record["parts"]] == [True, False]
