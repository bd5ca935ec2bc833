"""Run every SBML file below a folder, and print how many give the right courses.

    python scripts/sbml_tally.py FOLDER

A file beside its `settings.txt` and `results.csv` is a case of the SBML Test Suite, and is held to those. Any
other file is held to libRoadRunner, to 1e-4 of each course's largest value. The exit code is 1 if one is wrong.
"""

import re
import sys
import warnings
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import libsbml
import numpy as np

from hbvrep import ComputationError, InputError, load_model, simulate
from hbvrep.model.file import is_sbml

TOLERANCE = 1e-4


def courses(path: Path, names: Iterable[str], times: np.ndarray) -> dict[str, np.ndarray]:
    model = load_model(path).with_values({"time.end": times[-1]})
    own = {name: "t_" if name == "t" else name for name in names}
    run = simulate(model, at=times, show=list(dict.fromkeys(own.values())))
    return {name: run[shown].to_numpy() for name, shown in own.items()}


def suite_case(path: Path, settings_file: Path, results_file: Path) -> float:
    """The largest error, in units of the case's tolerance."""
    lines = (line.partition(":") for line in settings_file.read_text().splitlines())
    settings = {key: value.replace(",", " ").split() for key, _, value in lines}
    expected = np.loadtxt(results_file, delimiter=",", skiprows=1, ndmin=2)
    [start], [duration], [absolute], [relative] = (
        map(float, settings[key]) for key in ("start", "duration", "absolute", "relative")
    )
    times = np.round(np.linspace(start, start + duration, len(expected)), 13)
    document = libsbml.readSBMLFromFile(str(path))
    sbml, powers = document.getModel(), {}
    for name in settings["variables"]:
        species = sbml.getSpecies(name)
        if species and sbml.getCompartment(species.getCompartment()).getSpatialDimensionsAsDouble() != 0:
            powers[name] = (
                species.getCompartment(),
                (name in settings["amount"]) - species.getHasOnlySubstanceUnits(),
            )
    found = courses(path, [*settings["variables"], *(size for size, _ in powers.values())], times)
    ours = [
        found[n] * found[powers[n][0]] ** powers[n][1] if n in powers else found[n]
        for n in settings["variables"]
    ]
    gap = np.abs(np.transpose(ours) - expected[:, 1:])
    return (gap / (absolute + relative * np.abs(expected[:, 1:]) + 1e-300)).max()


def other_model(path: Path) -> float:
    """The largest gap to libRoadRunner, in units of the tolerance."""
    import roadrunner

    document = libsbml.readSBMLFromFile(str(path))
    sbml = document.getModel()
    columns = {name: name for rule in sbml.getListOfRules() if (name := rule.getVariable())}
    for species in sbml.getListOfSpecies():
        name = species.getId()
        columns[name] = name if species.getHasOnlySubstanceUnits() else f"[{name}]"
    times = np.linspace(0, 100, 201)
    found = courses(path, columns, times)
    engine = roadrunner.RoadRunner(str(path))
    engine.integrator.relative_tolerance, engine.integrator.absolute_tolerance = 1e-12, 1e-20
    engine.integrator.maximum_num_steps = 1_000_000
    theirs = np.array(engine.simulate(0, 100, 201, list(columns.values())))
    ours = np.transpose(list(found.values()))
    gap = np.where(np.isnan(ours) & np.isnan(theirs), 0, np.abs(ours - theirs))  # both may find 0/0
    return (gap / (TOLERANCE * np.abs(np.nan_to_num(theirs)).max(axis=0) + 1e-300)).max()


def outcome(path: Path) -> tuple[str, str, str]:
    """The file's source, one of right, refused, failed and WRONG, and the details."""
    settings, results = (next(path.parent.glob(f"*{name}"), None) for name in ("settings.txt", "results.csv"))
    source = "SBML Test Suite" if settings and results else "against libRoadRunner"
    try:
        load_model(path)
        error = suite_case(path, settings, results) if settings and results else other_model(path)
    except InputError as refusal:
        return source, "refused", re.sub(rf"^{re.escape(str(path))}[:\d]* ", "", str(refusal))
    except ComputationError as failure:
        return source, "failed", str(failure)
    except RuntimeError as failure:
        return source, "not compared", f"libRoadRunner fails: {failure}"
    return source, "right" if error <= 1 else "WRONG", f"{error:.3g} times the tolerance"


def main(folder: Path) -> bool:
    tallies = {}
    for path in sorted(path for path in folder.rglob("*") if is_sbml(path) and "sedml" not in path.name):
        with warnings.catch_warnings(action="ignore"):
            source, verdict, details = outcome(path)
        tallies.setdefault(source, Counter())[verdict] += 1
        if verdict != "right":
            print(f"{path.relative_to(folder)}: {verdict}: {details}", flush=True)
    for source, tally in tallies.items():
        counts = ", ".join(
            f"{tally[key]} {key}" for key in dict.fromkeys(["right", "refused", "WRONG", *tally])
        )
        print(f"{source}: {tally.total()} files, {counts.lower()}")
    return not tallies or any(tally["WRONG"] for tally in tallies.values())


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
