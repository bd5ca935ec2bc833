"""Solve and analyse compartment models that are written down once, in a model file.

The names in `__all__` are the public API. Each is imported on first use, so that a command loads only
the libraries that it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hbvrep.analysis.bifurcations import branches
    from hbvrep.analysis.fitting.fit import fit
    from hbvrep.analysis.summary import analyze
    from hbvrep.errors import AccuracyWarning, ComputationError, InputError
    from hbvrep.model.file import load_model
    from hbvrep.model.model import Model
    from hbvrep.proofs.audit import audit
    from hbvrep.runs.store import load_run
    from hbvrep.solvers.control.optimize import optimize
    from hbvrep.solvers.diffusion.diffuse import diffuse
    from hbvrep.solvers.ode import simulate

__all__ = [
    "AccuracyWarning",
    "ComputationError",
    "InputError",
    "Model",
    "analyze",
    "audit",
    "branches",
    "diffuse",
    "fit",
    "load_model",
    "load_run",
    "optimize",
    "simulate",
]

_HOMES = {
    "AccuracyWarning": "errors",
    "ComputationError": "errors",
    "InputError": "errors",
    "Model": "model.model",
    "analyze": "analysis.summary",
    "audit": "proofs.audit",
    "branches": "analysis.bifurcations",
    "diffuse": "solvers.diffusion.diffuse",
    "fit": "analysis.fitting.fit",
    "load_model": "model.file",
    "load_run": "runs.store",
    "optimize": "solvers.control.optimize",
    "simulate": "solvers.ode",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hbvrep' has no attribute {name!r}")
    return getattr(import_module(f"hbvrep.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
