"""The audit as a command, as a run and as a table."""

import json
import shlex

import pytest
from support import run, write
from theorems import audited, written

from hbvrep.plots.audit import arguments, audit_table
from hbvrep.proofs.result import THEOREMS
from hbvrep.runs.kinds.audit import compute

DRAINED = "parameters: {a: 1, c: 0.5}\nequations: {X: a - c - X}\ninitial: {X: 1}\ntime: {end: 1}\n"


@pytest.mark.slow
def test_the_flags_of_a_witness_reproduce_it(tmp_path):
    write(tmp_path, {"model.yaml": DRAINED})
    done = run(tmp_path, "hbvrep", "audit", "model.yaml", "--json")
    found = json.loads(done.stdout)["theorems"]
    assert list(found) == list(THEOREMS) and "[8/8]" in done.stderr
    assert (found["positivity"]["at_values"], found["threshold"]["status"]) == (True, "open")
    flags = shlex.split(found["positivity"]["flags"])
    assert float(run(tmp_path, "hbvrep", "simulate", "model.yaml", *flags).stdout.split(",")[-1]) < 0
    text = run(tmp_path, "hbvrep", "audit", "model.yaml", *flags).stdout
    assert "It holds if and only if c <= a" in text and "fails" in text


def test_the_run_gives_each_verdict_as_a_number():
    found = compute(written({"X": "a - c - X"}))
    assert found["holds"].sel(theorem="positivity") == 0 and found["at_values"].sel(theorem="positivity") == 1
    assert found["holds"].sel(theorem="threshold").isnull()
    assert list(json.loads(found.attrs["theorems"])) == list(THEOREMS)


def test_the_table_and_the_typeset_arguments():
    theorems = {name: one.to_dict() for name, one in audited("virus-logistic").items()}
    row = audit_table(theorems).set_index("theorem").loc["endemic-local"]
    assert (row["for all parameters"], row["at the model's values"], str(row["holds if"])) == (
        "disproved",
        "holds",
        "r <= d",
    )
    text = arguments(theorems)
    assert text.count(r"$$R_{0} = \frac{") == 1 and "As above" in text
