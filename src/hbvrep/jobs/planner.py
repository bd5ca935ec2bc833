"""From the checked config to jobs, each with exactly what it depends on."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from hbvrep.claims.config import batches
from hbvrep.errors import InputError
from hbvrep.files import PACKAGE, checksum, digest, write_json
from hbvrep.jobs.fingerprint import code_digest, imported_by
from hbvrep.jobs.plan import STATE, Job, Plan
from hbvrep.project.config import load_project
from hbvrep.project.notebooks import PRODUCTS
from hbvrep.project.paper import Paper
from hbvrep.runs.kind import kind_named
from hbvrep.runs.setup import RunSpec
from hbvrep.text import for_rst

Data = dict[str, Any]


def make_plan(overrides: Mapping[str, Any]) -> Plan:
    project = load_project(overrides=overrides)
    plan = Plan(project.config.results, {}, {})
    papers = [_PaperPlanner(plan, paper).add() for paper in project.papers.values()]
    results = plan.results
    per_paper = [f"{results}/{paper}/claims.json" for paper in project.papers]
    claims = [f"{results}/claims.json", f"{results}/claims.csv"]
    _add(plan, "all_claims", {"results": results, "papers": per_paper}, per_paper, claims)
    config = {
        "settings": project.config.model_dump(),
        "files": {p.as_posix(): checksum(p) for p in sorted(Path("config").rglob("[!.]*.y*ml"))},
    }
    missing = {
        f"{paper}/{name}": reason
        for paper, planned in plan.papers.items()
        for name, reason in planned["not_reproducible"].items()
    }
    manifest, built = f"{results}/manifest.json", plan.targets
    _add(
        plan,
        "manifest",
        {"results": results, "config": config, "files": built, "not_reproducible": missing},
        built,
        [manifest],
    )
    site = [checksum(path) for path in sorted((PACKAGE / "report" / "templates").glob("*"))]
    _add(
        plan,
        "report",
        {"results": results, "papers": papers, "site": digest(site)},
        [manifest],
        [f"{results}/report/index.html"],
    )
    return plan


def _add(
    plan: Plan, key: str, spec: Data, inputs: Iterable[str], outputs: list[str], uses: Iterable[str] = ()
) -> None:
    """A job reads nothing of the config but its spec, so a change elsewhere cannot make its result stale."""
    task = key.partition("/")[0]
    spec = {
        "task": task,
        "title": key,
        "outputs": outputs,
        "code": code_digest(f"hbvrep.jobs.{task}", *uses),
        **spec,
    }
    file = STATE / "jobs" / f"{digest(spec)}.json"
    if not file.exists():
        write_json(file, spec)
    plan.jobs[key] = Job(str(file), list(dict.fromkeys(inputs)), outputs)


class _PaperPlanner:
    def __init__(self, plan: Plan, paper: Paper) -> None:
        self.plan, self.paper, self.setup = plan, paper, paper.setup
        self.folder = f"{plan.results}/{paper.id}"
        self.stored: dict[str, str] = {}  # a run's file by the digest of its spec
        self.makes: dict[str, list[str]] = {}

    def add(self) -> Data:
        """Plan the paper's jobs, and return what the report says of it."""
        plan, paper, first = self.plan, self.paper, len(self.plan.jobs)
        runs = {name: self.run(name, None) for name in self.setup.runs}
        figures = {name: self.figure(name, figure) for name, figure in paper.figures.items()}
        self.claims()
        targets = [path for job in list(plan.jobs.values())[first:] for path in job.outputs]
        plan.papers[paper.id] = {
            "short": paper.about["short"],
            "targets": targets,
            "not_reproducible": {
                name: why for name, one in figures.items() if (why := one["not_reproducible"])
            },
            "makes": self.makes,
        }
        setup = replace(self.setup, runs={}).to_dict()
        analyses = [
            runs[name]
            for name, entry in self.setup.runs.items()
            if name == "analysis" and entry["kind"] == "analyze" and not entry["grid"]
        ]
        return {**paper.about, **setup, "figures": figures, "analysis": next(iter(analyses), None)}

    def run(self, name: str, reading: str | None) -> str:
        """The file of a run, planned on first use. A reading that changes nothing shares the printed run."""
        spec = self.setup.resolve(name, reading)
        key = digest(spec.to_dict())
        if reading and key in self.stored:
            return self.stored[key]
        stem = f"{name}-{reading}" if reading else name
        if reading and stem in self.setup.runs:
            raise InputError(
                f"config/papers/{self.paper.id}/runs.yaml: {stem!r} is also {name!r} under a reading; rename it"
            )
        path = f"{self.folder}/runs/{stem}.nc"
        self.stored.setdefault(key, path)
        parts = self.parts(stem, spec, self.setup.runs[name]["jobs"]) if spec.grid else []
        data = {"run": spec.to_dict(), "gather": parts}
        _add(
            self.plan,
            f"solve/{self.paper.id}/{stem}",
            data,
            parts,
            [path],
            [kind_named(spec.kind).__module__],
        )
        return path

    def parts(self, stem: str, spec: RunSpec, jobs: int) -> list[str]:
        count = min(jobs, math.prod(map(len, spec.grid.values())))
        paths = [f"{self.folder}/runs/parts/{stem}.{part}.nc" for part in range(count)]
        for part, path in enumerate(paths):
            data = {"run": spec.to_dict(), "part": [part, count]}
            _add(
                self.plan,
                f"solve/{self.paper.id}/{stem}.{part}",
                data,
                [],
                [path],
                [kind_named(spec.kind).__module__],
            )
        return paths

    def figure(self, name: str, figure: Data) -> Data:
        setup, reading, about = self.setup, figure["reading"], self.paper.about
        models = {model: setup.model(model, reading) for model in figure["models"]}
        rests_on = [used for run in figure["runs"].values() for used in setup.rests_on(run, reading)]
        notebook = self.paper.notebooks.get(figure["notebook"])
        # A notebook that lists assumptions is told of all in its models. A diagram of them rests on none.
        lists_them = notebook is not None and ".assumptions" in notebook.code
        shown = [used for model in models.values() for used in model.settable if lists_them]
        assumptions = setup.among([*figure["assumes"], *rests_on, *shown])
        entry = {key: figure[key] for key in ("caption", "reading", "not_reproducible")} | {
            "assumptions": assumptions
        }
        if notebook is None:
            return entry | {"files": []}
        job = {
            "paper": {key: about[key] for key in ("id", "short", "time_unit", "labels")},
            "id": name,
            "caption": figure["caption"],
            "reading": reading and {"name": reading, "reason": setup.readings[reading]["reason"]},
            "assumptions": {used: setup.assumptions[used] for used in assumptions},
            "runs": {label: self.run(run, reading) for label, run in figure["runs"].items()},
            "models": {key: model.to_dict() for key, model in models.items()},
            "folder": self.folder,
        }
        files = [
            f"{self.folder}/{PRODUCTS[p][0]}/{name}.{type}" for p in notebook.makes for type in PRODUCTS[p][1]
        ]
        files.append(f"{self.folder}/notebooks/{name}.ipynb")
        spec = {
            "notebook": notebook.path.as_posix(),
            "checksum": checksum(notebook.path),
            "parameters": {"job": job, **figure["options"]},
        }
        key = f"notebook/{self.paper.id}/{name}"
        _add(self.plan, key, spec, job["runs"].values(), files, imported_by(notebook.code))
        self.plan.jobs[key] = replace(self.plan.jobs[key], caption=for_rst(figure["caption"]))
        self.makes.setdefault("_and_".join(notebook.makes), []).append(name)
        return entry | {"files": files}

    def claims(self) -> None:
        setup, work = self.setup, batches(self.paper.stated)
        used = list(dict.fromkeys(run for batch in work.values() for run in batch["runs"]))
        keys = (
            digest(setup.resolve(run, reading).to_dict())
            for run in used
            for reading in (None, *setup.readings)
        )
        stored = {key: self.stored[key] for key in keys if key in self.stored}
        spec = {
            "paper": self.paper.id,
            "setup": replace(setup, runs={run: setup.runs[run] for run in used}).to_dict(),
            "stated": self.paper.stated,
            "batches": work,
            "stored": stored,
        }
        kinds = sorted({kind_named(setup.runs[run]["kind"]).__module__ for run in used})
        _add(
            self.plan, f"claims/{self.paper.id}", spec, stored.values(), [f"{self.folder}/claims.json"], kinds
        )
