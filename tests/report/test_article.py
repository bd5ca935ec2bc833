"""replication.pdf, read back with Poppler."""

import re
import shutil
import subprocess
import unicodedata

import pytest
from support import HOSTILE
from toy_report import NASTY

from hbvrep.model.model import Model

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not on PATH")


def squeezed(text):
    """Without what typesetting adds or changes: spaces, hyphens, ligatures and mathematical letters."""
    return re.sub(r"[\s\u200b\xad-]", "", unicodedata.normalize("NFKC", text)).lower()


def read(pdf):
    return squeezed(subprocess.check_output(["pdftotext", "-raw", pdf, "-"], text=True))


def test_the_rule_writes_the_outline_with_computed_numbers(built):
    text = read(built / "results/toy/replication.pdf")
    outline = [
        "1 Summary",
        "2 Methods",
        "Assumptions",
        "3 Results",
        "4 Findings",
        "5 Limits",
        "6 How to rerun",
    ]
    places = [text.index(squeezed(title)) for title in outline]
    assert places == sorted(places)
    for shown in (
        "R0 = 1.81818",
        "1 confirmed, 2 refuted, 1 depends, 1 untestable",
        HOSTILE,
        "There are no data.",
    ):
        assert squeezed(shown) in text
    assert (built / "results/report/toy/replication.pdf").exists()


def test_every_text_of_a_user_stays_text(site):
    texts = site.fill_with(NASTY)
    shown = read(site.article())
    assert [text for text in texts if squeezed(text) not in shown] == []


def test_a_counterexample_and_an_override_are_shown_and_the_file_is_reproducible(site):
    site.prove()
    site.paper["set"] = {"beta": 0.7}
    first = site.article().read_bytes()
    assert site.article().read_bytes() == first
    for shown in ("--set beta=2", "if and only if β ≤ μ", "This run overrides values", "beta = 0.7"):
        assert squeezed(shown) in read(site.results / "toy/replication.pdf")


def test_every_kind_of_expression_is_set(site):
    rate = "piecewise(abs(S)^(1/3), t < 2 and not S >= 1, -sqrt(max(I, 1e-9))*floor(t), S != 0, exp(-t)/(1 + tanh(I)))"
    model = site.paper["models"]["model"]
    model["equations"]["S"] = rate
    site.paper["models"]["model"] = Model.from_dict(model).to_dict()
    text = read(site.article())
    assert all(word in text for word in ("tanh", "max", "otherwise", "√"))
    assert "\\" not in text
