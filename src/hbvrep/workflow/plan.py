"""From the checked config to what each rule reads. A settings file holds only what its job uses."""

import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hbvrep.claims.config import RESULTS, batches
from hbvrep.errors import InputError
from hbvrep.files import PACKAGE, checksum, digest
from hbvrep.project.config import Project
from hbvrep.project.notebooks import PRODUCTS
from hbvrep.project.paper import Paper
from hbvrep.runs.kind import kind_named
from hbvrep.workflow.sources import imported_by, sources

Data = dict[str, Any]


@dataclass
class Plan:
    results: str
    papers: dict[str, "PaperPlan"] = field(default_factory=dict)
    settings: Data = field(default_factory=dict)  # the content of each settings file, by its path
    code: dict[str, set[str | Path]] = field(default_factory=dict)  # and of each list of sources

    def sources(self, name: str, *starts: str | Path) -> str:
        """The file that lists `starts` and all that they import."""
        path = f"{self.results}/settings/sources/{name}.txt"
        if path not in self.code:
            self.code[path] = sources(*starts)
        return path

    def job_sources(self, name: str, *modules: str) -> str:
        return self.sources(name, PACKAGE / "cli" / "job.py", *modules)


def make_plan(project: Project) -> Plan:
    plan = Plan(project.config.results)
    plan.papers = {
        name: PaperPlan(plan, paper, project.config.set.get(name, {}))
        for name, paper in project.papers.items()
    }
    plan.settings[f"{plan.results}/settings/papers.yaml"] = list(plan.papers)
    folders = (project.folder / "papers" / name for name in project.papers)
    files = [
        project.folder / "config.yaml",
        *(p for f in folders for p in sorted(f.rglob("[!.]*")) if p.is_file()),
    ]
    plan.settings[f"{plan.results}/settings/manifest.yaml"] = {
        "config": {
            "settings": project.config.model_dump(exclude={"accelerate"}),
            "files": {path.relative_to(project.folder.parent).as_posix(): checksum(path) for path in files},
        },
        "not_reproducible": {
            f"{paper.id}/{name}": figure["not_reproducible"]
            for paper in project.papers.values()
            for name, figure in paper.figures.items()
            if figure["not_reproducible"]
        },
        "files": [path for paper in plan.papers.values() for path in paper.targets],
    }
    return plan


class PaperPlan:
    """`runs`, `figures` and `batches` give, for each job, the inputs that its name does not."""

    def __init__(self, plan: Plan, paper: Paper, overrides: Data) -> None:
        self.plan, self.paper, self.setup = plan, paper, paper.setup
        self.folder = f"{plan.results}/{paper.id}"
        self.runs: dict[str, Data] = {}
        self.figures: dict[str, Data] = {}
        self._stored: dict[tuple[str, str | None], str] = {}
        runs = {
            name: {"kind": entry["kind"], "model": entry["model"], "file": self._run(name, None)}
            for name, entry in self.setup.runs.items()
        }
        figures = {name: self._figure(name, figure) for name, figure in paper.figures.items()}
        self.batches = {name: self._batch(name, batch) for name, batch in batches(paper.stated).items()}
        self._set("settings/claims", paper.stated)
        analysis = self.setup.runs.get("analysis")
        plain = analysis and analysis["kind"] == "analyze" and not analysis["grid"]
        described = {
            "runs": runs,
            "figures": figures,
            "analysis": runs["analysis"]["file"] if plain else None,
        }
        self._set("settings/paper", paper.about | self.setup.to_dict() | described | {"set": overrides})
        self.results = [
            *dict.fromkeys(self._stored.values()),
            *(path for figure in figures.values() for path in figure["files"]),
            *(f"{self.folder}/{name}" for name in RESULTS),
        ]
        self.targets = [*self.results, f"{self.folder}/replication.pdf"]

    def _set(self, name: str, data: Any) -> None:
        self.plan.settings[f"{self.folder}/{name}.yaml"] = data

    def _run(self, name: str, reading: str | None) -> str:
        """The file of a run, planned on first use. A reading that changes nothing shares the printed run."""
        if (name, reading) in self._stored:
            return self._stored[name, reading]
        spec, stem = self.setup.resolve(name, reading), f"{name}-{reading}" if reading else name
        if reading and digest(spec.to_dict()) == digest(self.setup.resolve(name).to_dict()):
            return self._stored[name, None]
        if reading and (stem in self.setup.runs or stem in self.runs):
            place = f"config/papers/{self.paper.id}/runs.yaml"
            raise InputError(f"{place}: {stem!r} is also {name!r} under a reading; rename it")
        parts = (
            min(self.setup.runs[name]["jobs"], math.prod(map(len, spec.grid.values()))) if spec.grid else 0
        )
        data = spec.to_dict()
        self._set(f"settings/models/{stem}", data.pop("model"))
        self._set(f"settings/runs/{stem}", data | {"parts": parts})
        self.runs[stem] = {
            "parts": [f"{self.folder}/runs/parts/{stem}.{part}.nc" for part in range(parts)],
            "code": self.plan.job_sources(
                f"runs/{spec.kind}", "hbvrep.runs.compute", kind_named(spec.kind).__module__
            ),
        }
        return self._stored.setdefault((name, reading), f"{self.folder}/runs/{stem}.nc")

    def _figure(self, name: str, figure: Data) -> Data:
        """Plan a figure, and return what the report says of it."""
        setup, reading, notebook = self.setup, figure["reading"], self.paper.notebooks.get(figure["notebook"])
        models = {model: setup.model(model, reading) for model in figure["models"]}
        rests_on = [used for run in figure["runs"].values() for used in setup.rests_on(run, reading)]
        # A notebook that lists assumptions is told of all in its models. A diagram of them rests on none.
        lists_them = notebook is not None and ".assumptions" in notebook.code
        shown = [used for model in models.values() for used in model.settable if lists_them]
        assumptions = setup.among([*figure["assumes"], *rests_on, *shown])
        entry = {key: figure[key] for key in ("caption", "reading", "not_reproducible", "notebook")}
        if notebook is None:
            return entry | {"assumptions": assumptions, "runs": {}, "files": []}
        runs = {label: self._run(run, reading) for label, run in figure["runs"].items()}
        job = {
            "paper": {key: self.paper.about[key] for key in ("id", "short", "time_unit", "labels")},
            "id": name,
            "caption": figure["caption"],
            "reading": reading
            and {"name": reading} | {key: setup.readings[reading][key] for key in ("reason", "set")},
            "assumptions": {used: setup.assumptions[used] for used in assumptions},
            "runs": runs,
            "models": {key: model.to_dict() for key, model in models.items()},
            "run_models": self._fuller_models(figure),
            "folder": self.folder,
            "defaults": {option: notebook.defaults[option] for option in figure["options"]},
        }
        self._set(f"parameters/{name}", figure["options"] | {"job": job})
        self.figures[name] = {
            "notebook": str(notebook.path),
            "runs": list(runs.values()),
            "code": self.plan.sources(
                f"notebooks/{notebook.path.stem}", notebook.path, *imported_by(notebook.code)
            ),
            "makes": notebook.makes,
        }
        files = [
            f"{self.folder}/{PRODUCTS[p][0]}/{name}.{type}" for p in notebook.makes for type in PRODUCTS[p][1]
        ]
        files.append(f"{self.folder}/notebooks/{name}.ipynb")
        return entry | {"assumptions": assumptions, "runs": runs, "files": files}

    def _fuller_models(self, figure: Data) -> Data:
        """A run stores only what its solver used. A figure that shows another definition gets it here."""
        show, found = figure["options"].get("show"), {}
        for label, run in figure["runs"].items() if isinstance(show, list) else ():
            stored, full = (
                self.setup.resolve(run, figure["reading"], keep=keep).model for keep in ((), show)
            )
            if full != stored:
                found[label] = full.to_dict()
        return found

    def _batch(self, name: str, batch: Data) -> Data:
        setup = replace(self.setup, runs={run: self.setup.runs[run] for run in batch["runs"]})
        stored = [[run, reading, path] for (run, reading), path in self._stored.items() if run in setup.runs]
        data = {"paper": self.paper.id, "batch": batch, "stored": stored, "setup": setup.to_dict()}
        self._set(f"settings/claims/{name}", data)
        kinds = sorted({entry["kind"] for entry in setup.runs.values()})
        modules = ("hbvrep.claims.paper", *(kind_named(kind).__module__ for kind in kinds))
        return {
            "runs": [path for *_, path in stored],
            "code": self.plan.job_sources("+".join(["claims/checks", *kinds]), *modules),
        }
