"""What a figure's notebook is told, as Papermill's parameters."""

from typing import Any

from hbvrep.papers.premises import model_names
from hbvrep.project.paper import Paper

Data = dict[str, Any]


def assumptions_behind(paper: Paper, name: str) -> list[str]:
    setup, figure = paper.setup, paper.figures[name]
    used = [one for run in figure["runs"].values() for one in setup.rests_on(run, figure["reading"])]
    # A notebook that lists assumptions is told of all in its models. A diagram of them rests on none.
    if figure["notebook"] and ".assumptions" in paper.notebooks[figure["notebook"]].code:
        used += [one for model in figure["models"] for one in setup.model(model, figure["reading"]).settable]
    return setup.among([*figure["assumes"], *used])


def parameters_of(paper: Paper, name: str, runs: dict[str, str], folder: str) -> Data:
    """The figure's options, and the `job` that `Page` reads. `runs` are its runs' files by label."""
    setup, figure = paper.setup, paper.figures[name]
    reading, options = figure["reading"], figure["options"]
    job = {
        "paper": {key: paper.about[key] for key in ("id", "short", "time_unit", "labels")},
        "id": name,
        "caption": figure["caption"],
        "reading": reading and {"name": reading} | {k: setup.readings[reading][k] for k in ("reason", "set")},
        "assumptions": {used: setup.assumptions[used] for used in assumptions_behind(paper, name)},
        "runs": runs,
        "models": {model: setup.model(model, reading).to_dict() for model in figure["models"]},
        "run_models": {},
        "folder": folder,
        "defaults": {option: paper.notebooks[figure["notebook"]].defaults[option] for option in options},
    }
    # A run stores only what its solver used. A figure that shows another definition gets it here.
    for label, run in figure["runs"].items() if isinstance(options.get("show"), list) else ():
        stored = setup.resolve(run, reading).model
        if lacking := [shown for shown in options["show"] if shown not in model_names(stored)]:
            full = setup.resolve(run, reading, keep=lacking).model
            job["run_models"][label] = full.to_dict()
    return options | {"job": job}
