"""A fit in a paper: its run, its figure, and claims on it."""

import json

import pandas as pd
import pytest
from odes import CASES
from support import edit, snakemake, write

PAPER = {
    "models/model.yaml": (CASES / "models/school.yaml")
    .read_text()
    .replace("equations:", "definitions: {fitted: gamma*I}\nequations:"),
    "data/school.csv": (CASES / "models/school.csv").read_text(),
    "paper.yaml": "title: A school\ntime_unit: days\nlabels: {I: boys in bed}",
    "runs.yaml": """\
best: {kind: fit, data: data/school.csv, estimate: [beta, gamma]}
loose: {kind: fit, data: data/school.csv, estimate: [beta, N, I], loss: negative-binomial, bounds: {I: [0.01, null]}}
""",
    "figures.yaml": """\
best: {notebook: fit, caption: The fit., runs: [best]}
loose: {notebook: fit, caption: Too many., runs: [loose], options: {log: true}}
""",
    "claims.yaml": "\n".join(
        f"{name}: {{where: here, statement: It is so., checks: "
        f"[{{kind: number, printed: {printed}, measure: {{{measure}}}}}]}}"
        for name, printed, measure in (
            ("right", 1.66, "run: best, of: beta"),
            ("ratio", 3.737, "run: best, of: beta/gamma"),
            ("limit", 0.483, "run: best, of: upper, where: {estimated: gamma}"),
            ("wrong", 0.5, "run: best, of: gamma"),
            ("arbitrary", 7.0, "run: loose, of: beta"),
        )
    ),
}


@pytest.mark.slow
def test_a_paper_with_a_fit(project):
    write(folder := project / "config/papers/school", PAPER)
    figures = [f"results/school/figures/{name}.png" for name in ("best", "loose")]
    snakemake(project, "results/school/claims.json", *figures)
    records = json.loads((project / "results/school/claims.json").read_text())
    assert [record["verdict"] for record in records] == [*["confirmed"] * 3, "refuted", "open"]
    assert (pd.read_csv(project / "results/school/figures/best.csv")["residual"] ** 2).sum() == pytest.approx(
        4507.0763
    )
    edit(folder / "data/school.csv", "3,25", "3,many")
    assert "line 4: 'many' is not a number" in snakemake(project, "--dry-run", code=2).output
