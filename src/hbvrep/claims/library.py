"""Where a check gets a solution, and what keeps anything from being worked out twice."""

import warnings
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib import import_module
from typing import Any, TypeVar

import xarray as xr

from hbvrep.errors import AccuracyWarning, ComputationError
from hbvrep.files import digest
from hbvrep.model.numeric import Array
from hbvrep.runs.compute import compute
from hbvrep.runs.kind import kind_named
from hbvrep.runs.setup import RunSpec
from hbvrep.runs.store import load_run
from hbvrep.solvers.course import Course

T = TypeVar("T")
_MEMORY_BYTES = 140_000_000
_WIDE = 2000  # values at one time
_NUDGE = 1e-14


class Shelf:
    """Keeps things that have `nbytes` for as long as memory allows. The longest unused goes first."""

    def __init__(self) -> None:
        self.items: dict[Hashable, Any] = {}
        self.size = 0

    def get(self, key: Hashable, make: Callable[[], Any]) -> Any:
        if (item := self.items.pop(key, None)) is None:
            item = make()
            self.size += item.nbytes
        while self.items and self.size > _MEMORY_BYTES:
            self.size -= self.items.pop(next(iter(self.items))).nbytes
        self.items[key] = item
        return item


@dataclass(frozen=True)
class Solved:
    course: Course
    shelf: Shelf

    def read(self, names: list[str], times: Array) -> dict[str, xr.Variable]:
        """Results at `times`. A field's are shelved, since reading it may mean solving it again."""
        place = (self._identity, times.tobytes())
        read = cache(lambda: self.course.at(times))

        def alone(name: str) -> xr.Variable:
            return self.shelf.get((*place, name), lambda: read().variables[name].copy())

        if self.wide:  # only what is asked for fits
            return {name: alone(name) for name in names}
        found = self.shelf.get(place, read) if "x" in self.sizes and not self.course.stepped else read()
        return {name: found.variables[name] for name in names}

    @cached_property
    def _identity(self) -> object:
        return object()

    @cached_property
    def start(self) -> dict[Hashable, xr.Variable]:
        """Every result and coordinate at the first time, which tells their names and dimensions."""
        run, knots = self.course.run, self.course.knots
        return {**run.variables, **(self.course.at(knots[:1]).variables if knots.size else {})}

    @cached_property
    def sizes(self) -> dict[Hashable, int]:
        return {dim: size for one in self.start.values() for dim, size in one.sizes.items()}

    @cached_property
    def width(self) -> int:
        """How many values there are at one time."""
        return sum(one.size for one in self.start.values() if "t" in one.dims)

    @property
    def wide(self) -> bool:
        return self.width > _WIDE

    @property
    def nbytes(self) -> int:
        """A guess: a small system keeps a polynomial for each step, and a field its snapshots."""
        course = self.course
        per_knot = self.width + (0 if course.stepped else 8 * min(self.width, 200))
        return course.run.nbytes + 8 * course.knots.size * per_knot


class Library:
    """`stored` maps the digest of a run's spec to its file."""

    def __init__(self, stored: Mapping[str, str]) -> None:
        self.stored = stored
        self.shelf = Shelf()
        self.known: dict[Hashable, Any] = {}

    def remember(self, key: Hashable, work: Callable[[], T]) -> T:
        """The result of `work`, which is small enough to keep for good."""
        if key not in self.known:
            self.known[key] = work()
        return self.known[key]

    def get(self, spec: RunSpec, tighter: int, *, whole: bool = False) -> Solved:
        """The kind's `course` at this accuracy. Without one, or for its `whole` result, what it computes.

        Some results have no tolerance. In place of the odd accuracies, such a one is `shaken` by its kind, or else
        computed from inputs that differ in their last digits, which shows how far rounding moves it.
        """
        kind = kind_named(spec.kind)
        course, shaken = (
            getattr(import_module(kind.__module__), hook, None) for hook in ("course", "shaken")
        )
        course = None if whole else course
        if shaken and not course and tighter % 2:
            return Solved(Course.of_steps(shaken(self.get(spec, 0, whole=True).course.run)), self.shelf)
        if not course or (kind.stepped(spec.settings) and not kind.varies(spec.model, spec.settings)):
            if course and tighter and "space" in kind.uses:  # too slow to repeat, unless it is unstable
                tighter *= "warning" in self.get(spec, 0).course.run.attrs
            spec, tighter = _nudged(spec) if tighter % 2 else spec, 0
        name = digest(spec.to_dict())

        def solve() -> Course:
            if course:
                return course(spec.model, tighter=tighter, **spec.settings)
            return Course.of_steps(load_run(self.stored[name]) if name in self.stored else compute(spec))

        key = (name, tighter if course else None)
        return self.shelf.get(key, lambda: self._solved(key, solve))

    def _solved(self, key: Hashable, solve: Callable[[], Course]) -> Solved:
        """A failure is remembered too."""
        if key in self.known:
            raise ComputationError(self.known[key])
        try:
            # A claim estimates the error of each of its numbers itself.
            with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
                return Solved(solve(), self.shelf)
        except ComputationError as error:
            self.known[key] = str(error)
            raise


def _nudged(spec: RunSpec) -> RunSpec:
    """Whole numbers stay, since they are exact and may be what makes a term vanish."""
    parameters = {
        name: value if float(value).is_integer() else value * (1 - _NUDGE * (1 + i % 5))
        for i, (name, value) in enumerate(spec.model.parameters.items())
    }
    return replace(spec, model=replace(spec.model, parameters=parameters))
