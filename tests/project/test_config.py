import json

import jsonschema
import numpy as np
import pytest
from ruamel.yaml import YAML
from support import PAPERS, ROOT, edit, write

from hbvrep import InputError
from hbvrep.project.config import load_project
from hbvrep.runs.compute import compute, compute_part, gather

FAULTS = [
    (
        "figures.yaml",
        "runs: [optimum]",
        "runs: [optimun]",
        2,
        "unknown run 'optimun'. Did you mean 'optimum'",
    ),
    ("figures.yaml", "show: [u]", "shwo: [u]", 2, "Did you mean 'show'"),
    ("figures.yaml", "show: [u]", "show: [v]", 2, "unknown name 'v'"),
    ("figures.yaml", "show: [u]", "together: maybe", 2, "expected a value like False"),
    ("figures.yaml", "notebook: parameters", "notebook: parameter", 3, "Did you mean 'parameters'"),
    ("figures.yaml", "notebook: parameters", "notebook: ../../x", 3, "is not an id"),
    ("figures.yaml", "readings: [tenth]", "readings: [tent]", 1, "Did you mean 'tenth'"),
    ("figures.yaml", "values:", "../../values:", 3, "is not an id"),
    ("figures.yaml", "values:", "$(touch x):", 3, "is not an id"),
    ("runs.yaml", "kind: simulate", "kind: simulat", 1, "Did you mean 'simulate'"),
    ("runs.yaml", "kind: simulate", "kind: simulate, method: eular", 1, "Did you mean 'euler'"),
    ("runs.yaml", "kind: simulate", "kind: simulate, method: euler", 1, "needs 'time.step'"),
    ("runs.yaml", "kind: simulate", "kind: diffuse", 1, "needs 'space'"),
    ("runs.yaml", "gamma: 0.25", "gama: 0.25", 3, "Did you mean 'gamma'"),
    ("runs.yaml", "gamma: 0.25", "u: 2", 3, "outside the bounds"),
    (
        "runs.yaml",
        "kind: simulate",
        "kind: simulate, grid: {beta: {range: [0, 1], point: 3}}",
        1,
        "Did you mean 'points'",
    ),
    (
        "runs.yaml",
        "kind: simulate",
        "kind: simulate, grid: {beta: &a {range: [0, 1], points: 999}, mu: *a}",
        1,
        "limit",
    ),
    ("claims.yaml", "run: known", "run: knwon", 14, "Did you mean 'known'"),
    ("claims.yaml", "holds: R0 > 1", "holds: R0 = 1", 18, "one of <"),
    ("claims.yaml", "of: S + I", "of: S + J", 8, "unknown symbol 'J'"),
    ("claims.yaml", "headline: true", "verdict: refuted", 12, "unknown key 'verdict'"),
    ("paper.yaml", "[0.1, 1]", "[1, 0.1]", 4, "reversed"),
    ("paper.yaml", "[0.1, 1]", "[0.5, 1]", 4, "does not hold the value"),
    ("paper.yaml", "  gamma:", "  gama:", 4, "Did you mean 'gamma'"),
    ("paper.yaml", "beta: 0.05", "betta: 0.05", 6, "Did you mean 'beta'"),
]


@pytest.mark.parametrize(("file", "old", "new", "line", "cause"), FAULTS)
def test_a_fault_names_its_file_line_and_cause(project, file, old, new, line, cause):
    edit(project / "config" / "papers" / "toy" / file, old, new)
    with pytest.raises(InputError) as error:
        load_project(project)
    assert f"{file}:{line}:" in str(error.value)
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"results": "../results"}, "pattern"),
        ({"results": "src"}, "pattern"),
        ({"set": "toy.bta=1"}, "Did you mean 'beta'"),
        ({"set": "toi.beta=1"}, "Did you mean 'toy'"),
        ({"set": "beta=1"}, "PAPER.NAME=VALUE"),
        ({"sett": "toy.beta=1"}, "Did you mean 'set'"),
    ],
)
def test_bad_overrides(project, overrides, cause):
    with pytest.raises(InputError, match=f"--config.*{cause}"):
        load_project(project, overrides)


def test_a_misnamed_file_is_not_ignored(project):
    write(project, {"config/papers/toy/figure.yaml": ""})
    with pytest.raises(InputError, match=r"Did you mean 'figures\.yaml'"):
        load_project(project)


def test_a_run_of_another_kind_may_have_a_standard_runs_id(project):
    assert "audit" in load_project(project).papers["toy"].figures
    edit(project / "config/papers/toy/runs.yaml", "plain:", "audit: {kind: simulate}\nplain:")
    assert "audit" not in load_project(project).papers["toy"].figures


def test_a_sweep_is_the_same_whole_and_in_parts(project):
    sweep = (
        "sweep: {kind: analyze, grid: {beta: [0.1, 0.5, 1], gamma: {range: [0.1, 0.2], points: 2}}}\nplain:"
    )
    edit(project / "config/papers/toy/runs.yaml", "plain:", sweep)
    spec = load_project(project).papers["toy"].setup.resolve("sweep")
    whole = compute(spec)
    assert whole["R0"].values == pytest.approx(np.divide.outer([0.1, 0.5, 1], [0.125, 0.225]))
    assert gather(spec, [compute_part(spec, part, 4) for part in range(4)]).identical(whole)


@pytest.mark.parametrize(
    "path",
    [ROOT / "config/config.yaml", *sorted(PAPERS.rglob("*.yaml"))],
    ids=lambda p: "/".join(p.parts[-3:]),
)
def test_editors_accept_our_config_by_its_schema(path):
    schema = path.parent / path.read_text(encoding="utf-8").splitlines()[0].partition("$schema=")[2]
    jsonschema.validate(YAML(typ="safe").load(path), json.loads(schema.read_bytes()))
