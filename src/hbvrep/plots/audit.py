"""An audit as a table, and its arguments as Markdown with typeset formulas."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from hbvrep.model.parser import parse_condition
from hbvrep.model.typeset import to_latex
from hbvrep.plots.tables import Math
from hbvrep.proofs.result import at_own_values, unrepeated
from hbvrep.text import for_markdown

Theorems = Mapping[str, Mapping[str, Any]]


def audit_table(theorems: Theorems) -> pd.DataFrame:
    """One row for each theorem."""
    rows = [
        {
            "theorem": name,
            "statement": one["statement"],
            "for all parameters": one["status"],
            "at the model's values": at_own_values(one),
            "method": one["method"],
            "holds if": Math(parse_condition(one["condition"])) if one["condition"] else "",
        }
        for name, one in theorems.items()
    ]
    return pd.DataFrame(rows)


def arguments(theorems: Theorems) -> str:
    """The argument for each verdict, or else what was tried."""
    blocks = []
    for name, one in unrepeated(theorems):
        blocks += [f"### {name}: {one['status']}", f"*{for_markdown(one['statement'])}*"]
        for step in one["argument"]:
            blocks.append(for_markdown(step["text"]))
            blocks += [f"$${to_latex(parse_condition(f.replace(' = ', ' == ')))}$$" for f in step["formulas"]]
        blocks += map(for_markdown, one["tried"])
        blocks += [f"To reproduce it: `{one['flags']}`"] if one["flags"] else []
    return "\n\n".join(blocks)
