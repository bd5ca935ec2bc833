"""One module per kind of check: a `Check` with its keys and docs, and `check(spec, trial)`, which judges it.

Every call of Snakemake imports these, so numerical libraries are imported inside functions.
"""

from importlib import import_module
from typing import Any

from hbvrep.claims.part import Part
from hbvrep.papers.kinds import kind_in


def carry_out(spec: dict[str, Any], trial: Any) -> list[Part]:
    return import_module(kind_in(__name__, spec["kind"]).__module__).check(spec, trial)
