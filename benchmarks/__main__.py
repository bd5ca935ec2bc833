"""`make bench`, or `python -m benchmarks [SUITE ...]`: each ratio, beside its target."""

import sys
from importlib import import_module

SUITES = ("workflow", "ode", "fit", "analysis", "report", "claims", "diffusion", "control")

print("| work | beside | ours | theirs | ratio | target | |\n| --- | --- | --: | --: | --: | --: | --- |")
for row in (row for suite in sys.argv[1:] or SUITES for row in import_module(f"benchmarks.{suite}").rows()):
    ratio = row.ours / row.theirs
    cells = (
        row.work,
        row.beside,
        f"{row.ours:.3g} {row.unit}",
        f"{row.theirs:.3g} {row.unit}",
        f"{ratio:.3g}",
    )
    print(
        "|",
        " | ".join([*cells, f"≤ {row.limit:.3g}", "met" if ratio <= row.limit else "**missed**"]),
        "|",
        flush=True,
    )
