"""The two ways in which a job fails, the warning of a doubtful result, and the hint for a misspelled name."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The user's file or argument is wrong. Commands exit with code 2."""


class ComputationError(RuntimeError):
    """The input is valid, but the computation failed. Commands exit with code 1."""


class AccuracyWarning(UserWarning):
    """A result is given, but may be less accurate than was asked. Commands print it on standard error."""


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Say that `name` is no valid `what`, and give the nearest one that is."""
    names = list(known)
    by_case = {valid.lower(): valid for valid in names}
    near = get_close_matches(name, names, n=1) or [
        by_case[match] for match in get_close_matches(name.lower(), by_case, n=1, cutoff=0.5)
    ]
    if near:
        return f"unknown {what} {name!r}. Did you mean {near[0]!r}?"
    return f"unknown {what} {name!r}. Choose from: {', '.join(names) or 'none are defined'}."
