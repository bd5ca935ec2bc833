"""Claims on fits, branches, events and constrained optima, whose answers are known from outside."""

import shutil

import pytest
from support import ROOT

CASES = ROOT / "tests" / "cases" / "models"
RUNS = """\
campaigns: {kind: simulate, model: campaigns}
school: {kind: fit, model: school, data: models/school.csv, estimate: [beta, gamma], starts: 1}
beds: {kind: branches, model: beds, over: {beta: [11, 11.5, 12]}}
lockdown: {kind: optimize, model: lockdown}
"""


@pytest.mark.parametrize(
    ("measure", "printed"),
    [
        ("campaigns, of: S, take: final", "0.21953742"),
        ("campaigns, of: response, take: min", "0.600"),
        ("campaigns, of: beta, take: integral", "23.75000"),
        ("school, of: beta", "1.66385"),
        ("school, of: estimate, where: {estimated: gamma}", "0.44522"),
        ("school, of: beta/gamma*S, take: initial", "2847.7"),
        pytest.param("beds, of: fold, where: {order: 1}", "11.3658", marks=pytest.mark.slow),
        pytest.param("lockdown, of: C, take: final", "0.595", marks=pytest.mark.slow),
        pytest.param("lockdown, of: u, take: integral", "10.00", marks=pytest.mark.slow),
        pytest.param(
            "lockdown, of: constrained, where: {constraint: budget}", "10.00", marks=pytest.mark.slow
        ),
    ],
)
def test_a_printed_value_is_confirmed(judged, measure, printed):
    shutil.copytree(CASES, judged.folder / "models", dirs_exist_ok=True)
    check = f"{{kind: number, printed: {printed}, measure: {{run: {measure}}}}}"
    record = judged(check, runs=RUNS, figures="", paper="title: New kinds")
    assert record["verdict"] == "confirmed", record["summary"]


def test_no_value_is_refuted_by_an_estimate_that_the_data_leave_open(judged):
    """Only β/N enters the equations."""
    shutil.copytree(CASES, judged.folder / "models", dirs_exist_ok=True)
    runs = RUNS.replace("[beta, gamma]", "[beta, gamma, N]")
    check = "{kind: number, printed: 9.9, measure: {run: school, of: beta}}"
    assert judged(check, runs=runs, figures="", paper="title: New kinds")["verdict"] == "open"
