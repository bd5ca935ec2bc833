"""`make bench`, or `python -m benchmarks [workflow] [diffusion] [control]`: each ratio, beside its target."""

import sys
from importlib import import_module

SUITES = ("workflow", "diffusion", "control")

rows = [row for suite in sys.argv[1:] or SUITES for row in import_module(f"benchmarks.{suite}").rows()]
print("| work | beside | ours | theirs | ratio | target | |\n| --- | --- | --: | --: | --: | --: | --- |")
for row in rows:
    ratio = row.ours / row.theirs
    cells = (
        row.work,
        row.beside,
        f"{row.ours:.3g} {row.unit}",
        f"{row.theirs:.3g} {row.unit}",
        f"{ratio:.3g}",
    )
    print("|", " | ".join([*cells, f"≤ {row.limit:.3g}", "met" if ratio <= row.limit else "**missed**"]), "|")
