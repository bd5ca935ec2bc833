import csv
import io

import pandas as pd
from docutils.core import publish_parts
from markdown_it import MarkdownIt
from markupsafe import escape
from support import HOSTILE

from hbvrep.model.parser import parse
from hbvrep.plots.tables import Math, as_csv, as_latex, as_markdown
from hbvrep.text import for_markdown, for_rst

TABLE = pd.DataFrame(
    {"text": [HOSTILE, r"\input{x} | γ"], "symbol": [Math(parse("mu0"))] * 2, "value": [-1.5, 2e-7]}
)


def test_csv_keeps_text_from_becoming_a_formula_and_numbers_as_numbers():
    assert list(csv.reader(io.StringIO(as_csv(TABLE))))[1] == [f"'{HOSTILE}", "mu0", "-1.5"]


def test_latex():
    escaped = (
        r"=1+1 \textless{}script\textgreater{}alert(1)\textless{}/script\textgreater{} \& 100\% a\_b \$x\$"
    )
    latex = as_latex(TABLE, HOSTILE)
    assert rf"\caption{{{escaped}}}" in latex
    assert rf"{escaped} & $\mu_{{0}}$ & $-1.5$ \\" in latex
    assert r"\textbackslash{}input\{x\} \textbar{} $\gamma$ & $\mu_{0}$ & $2 \times 10^{-7}$" in latex


def test_markdown():
    for text in (HOSTILE, "- a *b* [c](d) `e`", "1. one", "# two", "&amp;"):
        assert MarkdownIt().render(for_markdown(text)) == f"<p>{escape(text)}</p>\n"
    assert MarkdownIt().enable("table").render(as_markdown(TABLE)).count("<td") == 6


def test_restructured_text():
    for text in (HOSTILE, ".. include:: secret", "*a* `b`_ |c|"):
        assert publish_parts(for_rst(text), writer="html")["body"] == f"<p>{escape(text)}</p>\n"
