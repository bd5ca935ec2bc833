"""Rewrite what is generated from the code and the results. With `--check`, fail if any of it is stale."""

import inspect
import json
import re
import shutil
import sys
from pathlib import Path
from typing import Any

from pydantic import BaseModel, TypeAdapter

from hbvrep import limits
from hbvrep.claims.config import REFERENCE
from hbvrep.files import write_text
from hbvrep.model.schema import (
    ConstraintSection,
    ControlSection,
    EventSection,
    ModelFile,
    SpaceSection,
    TimeSection,
)
from hbvrep.papers.kinds import kinds_in
from hbvrep.papers.schema import Assumption, PaperFile, Reading
from hbvrep.project.config import Config, load_project
from hbvrep.project.figures import Figure
from hbvrep.project.notebooks import read_notebook
from hbvrep.project.paper import FILES
from hbvrep.report.codecheck import codecheck
from hbvrep.report.findings import all_findings, conclusions
from hbvrep.runs.kind import KINDS, Run
from hbvrep.solvers.diffusion.schemes import reference

FINDINGS = "docs/findings.md"
README_FIGURE = {"results/khan2023/figures/fig04.png": "docs/figure.png"}


def json_schema(schema: Any, partial: bool = False) -> str:
    data = TypeAdapter(schema).json_schema()
    if partial:  # a file that extends another may leave anything out, and remove entries with null
        for section in (data, *data["$defs"].values()):
            section.pop("required", None)
            for entry in section["properties"].values():
                if "type" in (values := entry.get("additionalProperties", {})):
                    values["type"] = [*values["type"], "null"]
    return (
        json.dumps(
            {"$schema": "https://json-schema.org/draft/2020-12/schema", **data}, indent=1, ensure_ascii=False
        )
        + "\n"
    )


def keys(title: str, section: type[BaseModel]) -> str:
    lines = [title, "", inspect.cleandoc(section.__doc__ or ""), ""] if section.__doc__ else [title, ""]
    if gives := getattr(section, "gives", ()):
        lines += ["Gives " + ", ".join(f"`{name}`" for name in gives) + ".", ""]
    rows = []
    for name, field in section.model_fields.items():
        if name == "kind" or ("kind" in section.model_fields and name not in section.__annotations__):
            continue
        default = (
            "required"
            if field.is_required()
            else ""
            if field.default_factory or field.default is None
            else f"`{json.dumps(field.default).strip(chr(34))}`"
        )
        choices = (
            re.findall(r"'([\w-]+)'", str(field.annotation)) if "Literal" in str(field.annotation) else []
        )
        one_of = f" One of {', '.join(f'`{choice}`' for choice in choices)}." if choices else ""
        rows.append(f"| `{name}` | {default} | {' '.join(field.description.split())}{one_of} |")
    return "\n".join(
        [*lines, *(["| key | default | meaning |", "| --- | --- | --- |", *rows, ""] if rows else [])]
    )


def notebooks() -> str:
    rows = [
        "### Notebooks",
        "",
        "| `notebook` | what it draws | makes | `options`, with their defaults |",
        "| --- | --- | --- | --- |",
    ]
    for path in sorted(set(Path("notebooks").glob("*.ipynb")) - {Path("notebooks/explore.ipynb")}):
        notebook, title = (
            read_notebook(path),
            json.loads(path.read_bytes())["cells"][0]["source"][0].strip("# \n"),
        )
        options = ", ".join(f"`{name}: {json.dumps(value)}`" for name, value in notebook.defaults.items())
        rows.append(f"| `{path.stem}` | {title} | {', '.join(notebook.makes)} | {options} |")
    return "\n".join([*rows, ""])


def config_reference() -> str:
    sections = [
        keys("## config.yaml", Config),
        keys("## Model files", ModelFile),
        keys("### `time`", TimeSection),
        keys("### An entry of `controls`", ControlSection),
        keys("### An entry of `events`", EventSection),
        keys("### An entry of `constraints`", ConstraintSection),
        keys("### `space`", SpaceSection),
        keys("## paper.yaml", PaperFile),
        keys("### An entry of `assumptions`", Assumption),
        keys("### An entry of `readings`", Reading),
        keys("## runs.yaml", Run),
        *(keys(f"### `kind: {name}`", kind) for name, kind in kinds_in(KINDS).items()),
        keys("## figures.yaml", Figure),
        notebooks(),
        *(keys(title, section) for title, section in REFERENCE.items()),
    ]
    return "\n".join(sections).strip()


def limit_table() -> str:
    meanings = re.findall(r"^([A-Z_]+) = .*?  # (.*)$", inspect.getsource(limits), re.MULTILINE)
    return "\n".join(
        [
            "| at most | |",
            "| --: | --- |",
            *(f"| {getattr(limits, name):,} | {text} |" for name, text in meanings),
        ]
    )


def with_blocks(path: str, **blocks: str) -> str:
    """The file with the text between each pair of `<!-- name -->` and `<!-- /name -->` replaced."""
    text = Path(path).read_text(encoding="utf-8")
    for name, block in blocks.items():
        start, end = text.index(f"<!-- {name} -->"), text.index(f"<!-- /{name} -->")
        text = f"{text[:start]}<!-- {name} -->\n{block}\n{text[end:]}"
    return text


def from_code() -> dict[str, str]:
    schemas = {"config": json_schema(Config), "model": json_schema(ModelFile, partial=True)}
    schemas |= {name: json_schema(schema) for name, schema in FILES.items()}
    files = {f"workflow/schemas/{name}.json": text for name, text in schemas.items()}
    return files | {
        "config/README.md": with_blocks("config/README.md", keys=config_reference(), limits=limit_table()),
        "docs/methods/diffusion.md": with_blocks("docs/methods/diffusion.md", schemes=reference()),
        "codecheck.yml": codecheck(load_project().papers.values()),
    }


def from_results() -> dict[str, str]:
    papers = [paper.about for paper in load_project().papers.values()]
    return {
        "README.md": with_blocks("README.md", findings=conclusions(papers, Path("results"))),
        FINDINGS: with_blocks(FINDINGS, findings=all_findings(papers, Path("results"))),
    }


def stale(files: dict[str, str]) -> list[str]:
    return [
        path
        for path, text in files.items()
        if not Path(path).exists() or Path(path).read_text(encoding="utf-8") != text
    ]


def without_evidence(findings: str) -> str:
    """The last column's errors and witnesses vary with the processor. `hbvrep verify` holds the numbers."""
    return re.sub(r" \| (?:[^|\n]|\\\|)* \|$", "", findings, flags=re.MULTILINE)


if __name__ == "__main__":
    generated = from_code() | from_results()
    if "--check" in sys.argv:
        if without_evidence(generated[FINDINGS]) == without_evidence(Path(FINDINGS).read_text("utf-8")):
            del generated[FINDINGS]
        sys.exit(f"Stale: {', '.join(old)}. Run `make docs`." if (old := stale(generated)) else 0)
    for name in stale(generated):
        write_text(name, generated[name])
    for source, target in README_FIGURE.items():
        shutil.copyfile(source, target)
