"""A table as CSV, Markdown and LaTeX."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from hbvrep.model.expression import Expr, to_text
from hbvrep.model.typeset import number_latex, to_latex
from hbvrep.text import for_latex, for_markdown, to_csv


@dataclass(frozen=True)
class Math:
    """A cell that is typeset. Any other text stays text."""

    expr: Expr

    def __str__(self) -> str:
        return to_text(self.expr)


def as_csv(table: pd.DataFrame) -> str:
    columns = (
        column.map(lambda c: str(c) if isinstance(c, Math) else c) if column.dtype == object else column
        for _, column in table.items()
    )
    return to_csv(list(table.columns), zip(*(column.tolist() for column in columns), strict=True))


def _rows(table: pd.DataFrame, escape: Callable[[str], str]) -> list[list[str]]:
    def cell(value: object) -> str:
        if isinstance(value, Math):
            return "$" + to_latex(value.expr).replace("|", r"\vert ") + "$"
        if not isinstance(value, float):
            return escape("" if value is None else str(value))
        text = "" if math.isnan(value) else number_latex(float(f"{value:.6g}"))
        return f"${text}$" if "\\" in text or "-" in text else text

    return [[cell(value) for value in row] for row in (table.columns, *table.itertuples(index=False))]


def _is_numeric(table: pd.DataFrame) -> list[bool]:
    return [pd.api.types.is_numeric_dtype(kind) for kind in table.dtypes]


def as_markdown(table: pd.DataFrame) -> str:
    header, *rows = _rows(table, for_markdown)
    rule = ["--:" if numeric else "---" for numeric in _is_numeric(table)]
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))


def as_latex(table: pd.DataFrame, caption: str) -> str:
    """A float for any document class. It needs no package."""
    header, *rows = (" & ".join(row) + r" \\" for row in _rows(table, for_latex))
    longest = (max((len(str(value)) for value in column), default=0) for _, column in table.items())
    columns = (
        "r" if numeric else r"p{0.3\linewidth}" if n > 30 else "l"
        for numeric, n in zip(_is_numeric(table), longest, strict=True)
    )
    begin = [
        r"\begin{table}",
        r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
        rf"\caption{{{for_latex(caption)}}}",
        r"\medskip",
        rf"\begin{{tabular}}{{{''.join(columns)}}}",
    ]
    return "\n".join(
        [*begin, r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}", r"\end{table}", ""]
    )
