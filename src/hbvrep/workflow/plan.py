"""From the checked config to what each rule reads. A settings file holds only what its job uses."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hbvrep.claims.config import RESULTS, batches
from hbvrep.errors import InputError
from hbvrep.files import PACKAGE, digest
from hbvrep.project.config import Project
from hbvrep.project.paper import Paper
from hbvrep.project.parameters import assumptions_behind, parameters_of
from hbvrep.report.manifest import manifest_settings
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
        return self.sources(name, PACKAGE / "cli" / "job.py", *(f"hbvrep.{one}" for one in modules))

    @property
    def targets(self) -> list[str]:
        return [path for paper in self.papers.values() for path in paper.targets]


def make_plan(project: Project) -> Plan:
    plan = Plan(project.config.results)
    for name, paper in project.papers.items():
        plan.papers[name] = PaperPlan(plan, paper, project.config.set.get(name, {}))
    plan.settings[f"{plan.results}/settings/papers.yaml"] = list(plan.papers)
    plan.settings[f"{plan.results}/settings/manifest.yaml"] = manifest_settings(project, plan.targets)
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
        described = paper.about | self.setup.to_dict() | {"runs": runs, "figures": figures, "set": overrides}
        self._set("settings/paper", described | {"analysis": runs["analysis"]["file"] if plain else None})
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
        points = math.prod(map(len, spec.grid.values())) if spec.grid else 0
        data = spec.to_dict() | {"parts": min(points, self.setup.runs[name]["jobs"])}
        self._set(f"settings/models/{stem}", data.pop("model"))
        self._set(f"settings/runs/{stem}", data)
        parts = [f"{self.folder}/runs/parts/{stem}.{part}.nc" for part in range(data["parts"])]
        code = self.plan.job_sources(f"runs/{spec.kind}", "runs.compute", _module(spec.kind))
        self.runs[stem] = {"parts": parts, "code": code}
        return self._stored.setdefault((name, reading), f"{self.folder}/runs/{stem}.nc")

    def _figure(self, name: str, figure: Data) -> Data:
        """Plan a figure, and return what the report says of it."""
        runs, files = {}, []
        if notebook := self.paper.notebooks.get(figure["notebook"]):
            runs = {label: self._run(run, figure["reading"]) for label, run in figure["runs"].items()}
            files = [f"{self.folder}/{file}" for file in notebook.files(name)]
            self._set(f"parameters/{name}", parameters_of(self.paper, name, runs, self.folder))
            code = self.plan.sources(
                f"notebooks/{figure['notebook']}", notebook.path, *imported_by(notebook.code)
            )
            inputs = {"notebook": str(notebook.path), "runs": list(runs.values()), "code": code}
            self.figures[name] = inputs | {"makes": notebook.makes}
        entry = {key: figure[key] for key in ("caption", "reading", "not_reproducible", "notebook")}
        return entry | {"assumptions": assumptions_behind(self.paper, name), "runs": runs, "files": files}

    def _batch(self, name: str, batch: Data) -> Data:
        setup = self.setup.only(batch["runs"], batch["models"])
        stored = [[run, reading, path] for (run, reading), path in self._stored.items() if run in setup.runs]
        data = {"paper": self.paper.id, "batch": batch, "stored": stored, "setup": setup.to_dict()}
        self._set(f"settings/claims/{name}", data)
        kinds = sorted({entry["kind"] for entry in setup.runs.values()})
        code = self.plan.job_sources(
            "+".join(["claims/checks", *kinds]), "claims.paper", *map(_module, kinds)
        )
        return {"runs": [path for *_, path in stored], "code": code}


def _module(kind: str) -> str:
    return f"runs.kinds.{kind.replace('-', '_')}"
