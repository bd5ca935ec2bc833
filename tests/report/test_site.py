"""The report's pages, rebuilt from a copy of the toy project's results with one thing changed."""

import base64
import re
import sys

import pandas as pd
import pytest
from support import HOSTILE, run
from toy_report import NASTY, words

from hbvrep.errors import InputError
from hbvrep.files import read_json, write_json
from hbvrep.report.html_table import tables_in
from hbvrep.report.markdown import from_markdown
from hbvrep.report.mathml import formula, number, typeset
from hbvrep.text import for_markdown


def test_a_statement_and_a_caption_stay_text_through_the_workflow(site):
    assert HOSTILE in site.text("findings", "index.html")
    assert HOSTILE in site.text("claims")
    for part in site.html("toy/notebooks/course.html").split('class="notebook"'):
        assert HOSTILE in words(part)
    for page in (site.results / "report").rglob("*.html"):
        assert "<script>" not in page.read_text(encoding="utf-8")


def test_every_text_of_a_user_stays_text(site):
    texts = site.fill_with(NASTY)
    site.build()
    shown = words(site.html() + site.html("toy/notebooks/course.html"))
    assert [text for text in texts if text not in shown] == []
    for page in ("index.html", "toy/index.html", "toy/notebooks/course.html"):
        assert not re.search("<script>|<img src=x", site.html(page))


def test_a_claim_shows_its_evidence(site):
    site.build()
    wrong = site.text("claim-wrong-r0")
    assert "refuted as printed" in wrong
    assert "confirmed under the reading tenth" in wrong
    assert re.search(r"Printed0.182 .* our error1.818\d* ± ", wrong)  # R0 is 20/11
    assert "beta = 0.05 in place of 0.5" in wrong
    assert "β = 0.05005" in wrong  # 0.182 × (0.25 + 0.025)
    assert site.claims["wrong-r0"]["command"] in wrong
    assert "Printed minus derived" in site.text("claim-wrong-formula")
    assert "stops holding above 0.475" in site.text("claim-spreads")  # where gamma + mu = beta
    assert "under the reading" not in site.text("claim-right-formula")


def test_the_front_page_gives_conclusions_causes_and_a_figure(site):
    site.conclude()
    site.build()
    findings = site.text("findings", "index.html")
    for shown in (
        "stands R0 has a formula.",
        "stands after a repair It dies out.",
        "falls The total is kept.",
    ):
        assert shown in findings
    assert "A lost zero 1 claim; one repair mends 1" in findings
    assert "5 claims: 1 confirmed, 2 refuted, 1 depends, 1 untestable" in findings
    assert re.findall(r'<img src="([^"]*)"', site.html("index.html")) == ["toy/figures/controls.webp"]
    assert "1.818 (assumes gamma)" in site.text("models", "index.html")
    assert re.search("map is not reproducible.*There are no data", site.text("not-compared", "index.html"))


def test_each_claim_stands_once_under_its_cause_or_its_verdict(site):
    site.conclude()
    site.build()
    groups = site.html().partition('<section id="claims">')[2].split('<details class="group">')[1:6]
    found = {
        words(group.partition("</strong>")[0]): re.findall(r'id="claim-([^"]+)"', group) for group in groups
    }
    assert found == {
        "A lost zero": ["wrong-r0"],
        "Refuted, with no common cause": ["wrong-formula"],
        "Depending on an assumption": ["spreads"],
        "Confirmed": ["right-formula"],
        "Untestable": ["most-cases"],
    }
    assert re.search(r"1 are tested .*\(1\)right-formula.*\(9\)It defines", site.text("coverage"))


def test_a_proof_and_a_counterexample_are_inside_their_claims(site):
    site.prove()
    site.build()
    assert re.search(
        r"Proved. By signs. .* word of the SMT solver.* On the face.*μ≥0", site.text("claim-right-formula")
    )
    assert re.search(r"Disproved.*β = 2.*--set beta=2.*if and only if ?β≤μ", site.text("claim-wrong-formula"))


def test_without_conclusions_the_headline_claims_are_shown(site):
    site.build()
    findings = site.text("findings", "index.html")
    assert "confirmed under the reading tenth" in findings
    assert "The disease spreads." not in findings


def test_a_search_without_a_match_says_so(site):
    site.claims["wrong-r0"]["misprints"][0] |= {"tried": 77, "candidates": [], "needed": {"beta": None}}
    site.build()
    assert re.search("tried 77 .* None gives .* no value was found", site.text("claim-wrong-r0"))


def test_without_headlines_the_claims_in_doubt_are_shown(site):
    site.claims["wrong-r0"]["headline"] = False
    site.build()
    findings = site.text("findings", "index.html")
    assert "The disease spreads." in findings
    assert "This is R0." not in findings


def test_a_paper_may_be_a_model_and_nothing_else(site):
    site.claims = {}
    site.paper |= {
        "analysis": None,
        "runs": {},
        "figures": {},
        "readings": {},
        "assumptions": {},
        "labels": {},
    }
    site.build()
    assert "not computed" in site.text("models", "index.html")
    assert "No claim" in site.text("claims")
    assert "None" not in words(site.html() + site.html("index.html"))
    assert not (site.results / "report" / "toy" / "notebooks").exists()


def test_overrides_are_announced_on_every_page(site):
    assert "overrid" not in site.html()
    site.paper["set"] = {"beta": 0.7}
    site.build()
    for page in ("index.html", "toy/index.html", "toy/notebooks/course.html"):
        assert "toy: beta = 0.7" in words(site.html(page).partition("<h1>")[0])
    assert re.search(r"β \S+ overridden γ 0.25 assumed μ 0.025 printed", site.text("parameters"))
    assert "as printed" not in site.text("claim-wrong-r0")


def test_a_failed_build_keeps_the_old_site_and_leaves_no_scratch(site):
    before = site.html("index.html")
    (site.results / ".report.0000.part" / "toy").mkdir(parents=True)
    (site.results / "toy" / "notebooks" / "values.ipynb").write_text("{")
    site.paper["title"] = "Another title"
    with pytest.raises(InputError, match=r"values\.ipynb is damaged"):
        site.build()
    assert site.html("index.html") == before
    assert list(site.results.glob(".report*")) == []


def test_a_notebook_shows_other_images_and_tables_but_runs_nothing(site):
    path = site.results / "toy" / "notebooks" / "course.ipynb"
    image = (site.results / "toy" / "figures" / "controls.png").read_bytes()
    notebook = read_json(path)
    shown = [
        {"image/png": base64.b64encode(image).decode()},
        {"text/html": pd.DataFrame({"cell": [HOSTILE]}).to_html(), "text/plain": "not this"},
        {"text/html": "<script>alert(2)</script>", "text/plain": "<a widget>"},
    ]
    outputs = [{"output_type": "display_data", "data": data, "metadata": {}} for data in shown]
    notebook["cells"].append({"cell_type": "code", "source": "more", "metadata": {}, "outputs": outputs})
    write_json(path, notebook)
    site.build()
    html = site.html("toy/notebooks/course.html")
    top, own, other = re.findall(r'<img src="([^"]*)"', html)
    assert top == own == "../figures/course.webp"
    assert (site.results / "report" / "toy" / "notebooks" / other).read_bytes() == image
    assert f"cell 0 {HOSTILE} <a widget>" in words(html)
    assert "alert(2)" not in html


def test_html_output_keeps_its_table_alone():
    html = (
        '<style>td {}</style><table onclick="x()"><tr><td colspan="2"><img src="a.png">1<script>x()</script>'
    )
    kept = tables_in(html + "</td></tr></table>")
    assert '<table><tr><td colspan="2">1</td></tr></table>' in kept
    assert words(kept) == "1"


def test_markdown_sets_maths_and_leaves_other_dollars():
    assert from_markdown(r"$a_b$ and $$c_d$$").count("<msub>") == 2
    for text in ("$5 or $6", r"\$x\$", "`$x$`", "$ x $"):
        assert words(from_markdown(text)).count("$") == 2
    assert words(from_markdown(for_markdown(NASTY))) == NASTY
    assert words(from_markdown(f"| a |\n| - |\n| {for_markdown(NASTY)} |")) == f"a {NASTY}"


def test_markdown_loads_and_runs_nothing():
    html = from_markdown(
        r"<script>x</script> ![a](b.png) [c](../d.md) [e](javascript:f) $\text{<script>}$ $\href{g}{h}$"
    )
    assert not re.search("<script|<img|href=", html)


def test_a_sum_can_break_between_its_terms_only():
    terms = formula("-a*(b + c) + d/(e - f) - g").split("<wbr>")
    assert [words(term) for term in terms] == ["−a(b+c)", "+de−f", "−g"]


def test_what_cannot_be_typeset_is_shown_as_written():
    assert typeset(r"\left( a<") == r"<code>\left( a&lt;</code>"
    huge = " + ".join(["a"] * 100_000)
    assert words(formula(huge)) == huge


@pytest.mark.parametrize(
    ("value", "html"), [(4.02508, "4.025"), (-0.0, "0"), (-6.84e-5, "−6.84\xa0×\xa010<sup>−5</sup>")]
)
def test_numbers(value, html):
    assert number(value) == html


def test_the_report_imports_no_heavy_library(tmp_path):
    code = "import sys, hbvrep.report.site; print({'sympy', 'matplotlib', 'nbconvert'} & set(sys.modules))"
    assert run(tmp_path, sys.executable, "-c", code).stdout.strip() == "set()"
