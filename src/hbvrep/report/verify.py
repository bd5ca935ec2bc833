"""Did I get what you got? A run's verdicts and key numbers against a reference. It only reads results."""

import json
import math
from dataclasses import dataclass
from pathlib import Path

import xarray as xr

from hbvrep.errors import InputError
from hbvrep.files import checksum, read_result, write_text
from hbvrep.runs.store import load_run, model_of
from hbvrep.solvers.diffusion.grid import spatial_mean

# Relative, by the kind of run, and never tighter than `absolute`. The reference file keeps its own copy.
TOLERANCES = {
    "absolute": 1e-9,
    "analyze": 1e-9,
    "simulate": 1e-6,
    "diffuse": 1e-5,
    "optimize": 2e-4,
    "strategies": 2e-4,
    "procedure": 1e-3,
    "convergence": 1e-2,
    "uncertainty": 1e-2,
    "branches": 1e-6,
    "fit": 1e-6,
    "claim": 1e-4,
}
_KEY_VARIABLES = ("R0", "objective", "order", "share_above_one", "fold", "hopf", "branch_point", "sse")


@dataclass(frozen=True)
class Comparison:
    compared: int
    differences: list[str]
    unreferenced: list[str]


def key_values(results: Path) -> dict[str, tuple[str, float | str | None]]:
    """Each verdict and key number by name, with the kind that sets its tolerance."""
    values: dict[str, tuple[str, float | str | None]] = {}
    for record in read_result(results / "claims.json"):
        name = f"{record['paper']} claim {record['id']}"
        values[name] = ("claim", record["verdict"])
        values |= {
            f"{name} under {k}": ("claim", r["verdict"])
            for k, r in record["readings"].items()
            if r["changed"]
        }
        numbers = (part for part in record["parts"] if not isinstance(part["computed"], str))
        values |= {
            f"{name} computed {part['label']}".strip(): ("claim", part["computed"]) for part in numbers
        }
    for file in read_result(results / "manifest.json")["checksums"]:
        path = results / file
        if path.name == "overview.json" and path.exists():
            for one in read_result(path)["conclusions"]:
                values[f"{path.parent.name} conclusion {one['id']}"] = ("claim", one["status"])
        if path.parent.name == "runs" and path.exists():
            run = load_run(path)
            for name, theorem in json.loads(run.attrs.get("theorems", "{}")).items():
                values[f"{Path(file).parts[0]} run {path.stem} {name}"] = ("claim", theorem["status"])
            if (kind := json.loads(run.attrs["settings"])["kind"]) in TOLERANCES:
                found = _numbers(run, kind).items()
                values |= {
                    f"{Path(file).parts[0]} run {path.stem} {k}": (kind, None if math.isnan(v) else v)
                    for k, v in found
                }
    return values


def _numbers(run: xr.Dataset, kind: str) -> dict[str, float]:
    if "converged" in run and not run["converged"].all():
        return {"converged": 0.0}  # where a wandering iteration was stopped is no number to compare
    arrays = {name: run[name] for name in _KEY_VARIABLES if name in run and run[name].ndim < 2}
    if kind in ("simulate", "diffuse") and run.attrs.get("outcome") == "completed":
        states = run[list(model_of(run).states)].isel(t=-1)
        last = spatial_mean(states) if kind == "diffuse" else states
        arrays |= {f"final {name}": values.mean() for name, values in last.data_vars.items()}
    return {
        f"{name} {label}".strip(): float(value)
        for name, values in arrays.items()
        for label, value in (values.to_series().items() if values.ndim else [("", values)])
    }


def write_reference(results: Path, path: Path) -> None:
    """An existing reference keeps its tolerances."""
    tolerances = read_result(path)["tolerances"] if path.exists() else TOLERANCES
    values = {
        k: float(f"{v:.11g}") if isinstance(v, float) else v for k, (_, v) in key_values(results).items()
    }
    write_text(
        path, json.dumps({"format_version": 1, "tolerances": tolerances, "values": values}, indent=1) + "\n"
    )


def compare(results: Path, path: Path) -> Comparison:
    if not path.exists():
        raise InputError(f"{path} is missing: run this in the project's folder, or make one with --update")
    reference, found = read_result(path), key_values(results)
    if not isinstance(reference, dict) or reference.get("format_version") != 1:
        raise InputError(f"{path} is not a reference of format version 1")
    tolerances, differences = TOLERANCES | reference["tolerances"], _stale(results)
    for name, expected in reference["values"].items():
        if name not in found:
            differences.append(f"{name}: missing from this run, reference {expected}")
            continue
        kind, value = found[name]
        if isinstance(value, float) and isinstance(expected, int | float):
            if not math.isclose(value, expected, rel_tol=tolerances[kind], abs_tol=tolerances["absolute"]):
                differences.append(
                    f"{name}: {value:.10g}, reference {expected:.10g} (tolerance {tolerances[kind]:g})"
                )
        elif value != expected:
            differences.append(f"{name}: {value}, reference {expected}")
    return Comparison(
        len(reference["values"]), differences, [name for name in found if name not in reference["values"]]
    )


def _stale(results: Path) -> list[str]:
    """Old results must not pass for those of the config as it now stands."""
    files = read_result(results / "manifest.json")["config"]["files"]
    changed = (name for name, built in files.items() if Path(name).exists() and checksum(Path(name)) != built)
    return [f"{name}: changed since this run was built; run `snakemake --cores 8`" for name in changed]
