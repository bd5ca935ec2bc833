"""The manual's examples run, and what is generated from the code is current."""

import json
import re
import tomllib

import nbformat
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from ruamel.yaml import YAML
from support import ROOT, run

from hbvrep.project.scaffold import lay_out
from scripts.generate_docs import from_code, stale

PAGES = [
    ROOT / "README.md",
    ROOT / "config/README.md",
    ROOT / "results/README.md",
    *sorted(ROOT.glob("docs/**/*.md")),
]


def save_notebook(path, code):
    cells = [nbformat.v4.new_code_cell(cell.strip()) for cell in code.split("# %%")]
    cells[0].metadata["tags"] = ["parameters"]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def follow(text, folder):
    """Do as a reader would: save or append each block that names a file, and run the others."""
    printed = ""
    pattern = r"(?:^(Add to|Save)[^\n]*`([^`]+)`:\n\n)?^```(yaml|csv|python|sh)\n(.*?)^```"
    for verb, name, language, code in re.findall(pattern, text, re.DOTALL | re.MULTILINE):
        if name.endswith(".ipynb"):
            save_notebook(folder / name, code)
        elif name:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("a" if verb == "Add to" else "w", encoding="utf-8") as file:
                file.write(code)
        elif language in ("python", "sh") and not code.startswith("make"):
            command = ("python", "-c") if language == "python" else ("sh", "-ec")
            printed += run(folder, *command, code.replace(".venv/bin/", "")).stdout
    return printed


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_guide_to_extending_a_paper(tmp_path):
    lay_out(tmp_path)
    printed = follow(read("docs/extending.md").partition("## Add a paper")[0], tmp_path)
    for figure in ("vaccination", "phase-plane", "r0-sweep"):
        assert (tmp_path / f"results/khan2023/figures/{figure}.pdf").exists()
    table = (tmp_path / "results-alpha/khan2023/tables/sensitivity.csv").read_text()
    assert len(re.findall(r"^alpha,.*,0\.5,", table, re.MULTILINE)) == 1
    assert "More vaccination leaves more people recovered.\nconfirmed" in printed


@pytest.mark.slow
def test_the_guide_takes_a_fifth_paper_from_a_model_through_a_fit_to_a_report(tmp_path):
    lay_out(tmp_path)
    printed = follow(read("docs/extending.md").partition("## Add a paper")[2], tmp_path)
    assert "1.6638" in printed and "u switches at" in printed
    results = tmp_path / "results-school"
    records = json.loads((results / "claims.json").read_text(encoding="utf-8"))
    verdicts = {record["id"]: record["verdict"] for record in records}
    assert verdicts == {"fitted-rates": "confirmed", "peak": "refuted", "quarantine-spares": "confirmed"}
    for file in ("figures/fig01.png", "figures/fig02.png", "replication.pdf"):
        assert (results / "school" / file).exists()
    assert "Influenza in a boarding school" in (results / "report/index.html").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("README.md", "R0 = 0.402508"),
        ("docs/api.md", "4.025082"),
        ("docs/methods/control.md", "36.745"),
        ("docs/reviewing.md", "refuted (symbolic)"),
    ],
)
def test_other_examples(tmp_path, page, expected):
    lay_out(tmp_path)
    assert expected in follow(read(page), tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_schemas_and_the_config_reference_are_current(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert stale(from_code()) == [], "run `make docs`"


def test_notebooks_are_stored_without_outputs():
    cells = [cell for path in ROOT.glob("notebooks/*.ipynb") for cell in nbformat.read(path, 4).cells]
    assert cells
    assert not any(cell.get("outputs") for cell in cells)


def test_the_pins_satisfy_the_project_and_conda_installs_them():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = [Requirement(line) for line in read("requirements-dev.txt").splitlines()]
    assert all(pin.url is None and str(pin.specifier).startswith("==") for pin in pins)
    wanted = [
        *project["dependencies"],
        *(line for extra in project["optional-dependencies"].values() for line in extra),
    ]
    for requirement in (one for one in map(Requirement, wanted) if one.name != project["name"]):
        versions = [
            str(pin.specifier)[2:]
            for pin in pins
            if canonicalize_name(pin.name) == canonicalize_name(requirement.name)
        ]
        assert versions, requirement
        assert all(version in requirement.specifier for version in versions), requirement
    assert "-r requirements.txt" in YAML(typ="safe").load(ROOT / "environment.yml")["dependencies"][-1]["pip"]
