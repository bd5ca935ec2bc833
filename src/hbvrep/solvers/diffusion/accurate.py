"""The reference solver: the same grid as the other schemes, with the error in time under control."""

from collections.abc import Iterator

import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.cosine import CosineRoute
from hbvrep.solvers.diffusion.events import event_times, happen
from hbvrep.solvers.diffusion.grid import sizes
from hbvrep.solvers.diffusion.reaction import Reaction
from hbvrep.solvers.diffusion.record import Progress, Record, Step, blow_up
from hbvrep.solvers.diffusion.stiff import StiffRoute
from hbvrep.solvers.diffusion.stops import stops

TIGHTEST = 1e-13
_LOOSER = 16  # the first solve's tolerance, beside the second's
_SOLVES = 5
_WINDOW = 2_000  # steps, over which the pace is judged
_SLOWEST = 1e-4  # of the time so far, in those steps


def accurate(model: Model, times: Array, tolerance: float, progress: Progress | None = None) -> Record:
    """Solve at ever tighter bounds on a step's error, until two solves show the snapshots within `tolerance`.

    The errors of the steps can add up and grow, as they do in the position of a front.
    """

    def stage(start: float, share: float) -> Progress | None:
        return progress and (lambda done: progress(start + share * done))

    loose, bound = min(_LOOSER * tolerance, 0.1), min(tolerance, 0.1 / _LOOSER)
    before = solve_once(model, times, loose, stage(0, 0.25))
    for attempt in range(1, _SOLVES):
        record = solve_once(model, times, bound, stage(0.25, 0.75) if attempt == 1 else None)
        if record.failure:
            break
        # Errors fall a little more slowly than the bound does.
        error = record.distance(before) * (bound / loose) ** 0.55
        if error <= tolerance:
            break
        if bound <= TIGHTEST or attempt == _SOLVES - 1:
            record.doubts.append(
                f"the solution is too sensitive for the tolerance {tolerance:g}: its error may be {error:.1g}"
            )
            break
        before, loose = record, bound
        bound = max(bound * np.clip((tolerance / error) ** 1.6 / 2, 1e-4, 1 / _LOOSER), TIGHTEST)
    return record


def solve_once(model: Model, times: Array, tolerance: float, progress: Progress | None = None) -> Record:
    record = Record(model, times, progress)
    for _ in recorded(record, float(times[-1]), tolerance):
        pass
    return record


def recorded(record: Record, end: float, tolerance: float) -> Iterator[Step]:
    """The steps towards `end`, until they have filled `record`."""
    mark = 0.0
    try:
        with np.errstate(all="ignore"):
            for step in _steps(record, end, tolerance):
                record.take(step)
                yield step
                if record.due == np.inf:
                    return
                if step.end > step.start and record.steps % _WINDOW == 0:
                    if step.end - mark < _SLOWEST * step.end:
                        raise ComputationError(
                            f"no progress past t = {step.end:.6g}: the equations may be singular or jump there"
                        )
                    mark = step.end
    except ComputationError as error:
        record.failure = str(error)


def _steps(record: Record, end: float, tolerance: float) -> Iterator[Step]:
    """Go by cosine transform for as long as that is fast and safe, and by backward differences from there on.

    A stretch ends on the last time before a corner or an event. The next begins with a step of no length.
    """
    model, events = record.model, event_times(record.model, end)
    t, fields, reaction, stiff = 0.0, record.start, None, False
    while t <= end:
        model, fields = happen(model, events.get(t, ()), t, fields)
        yield Step.standing(t, t, fields)
        if reaction is None or reaction.model is not model:
            reaction, (found, doubt) = Reaction(model, record.start, end), stops(model, end)
            record.doubts += [doubt] if doubt and doubt not in record.doubts else []
            quick, general = CosineRoute(reaction, tolerance), None
            corners = np.union1d(found.corners, [*events, np.nextafter(end, np.inf)])
        corner = float(corners[corners > t][0])
        last = np.nextafter(corner, 0)
        margin = 1e-12 * last
        marks = found.features[(found.features > t + margin) & (found.features < last - margin)]
        if t < end and (cause := reaction.undefined(t, fields)):
            raise ComputationError(cause)
        while last - t > 4e-15 * last:
            if stiff:
                general = general or StiffRoute(reaction, tolerance)
            for step in (general if stiff and general else quick).steps(t, fields, [*marks[marks > t], last]):
                t, fields = step.end, step.fields
                yield step
            if t < last and stiff:
                raise ComputationError(_failure(reaction, t, fields))
            stiff |= t < last
        if t < last:
            yield Step.standing(t, last, fields)
        t = corner


def _failure(reaction: Reaction, t: float, fields: Array) -> str:
    """What is about to be undefined, or else the state that changes fastest for its size."""
    rates = reaction(t, fields)
    pace = sizes(rates) / np.maximum(sizes(fields), reaction.floor)
    h = 1e-9 * (t or reaction.end)
    cause = reaction.undefined(t + h, fields + h * rates) if sizes(fields).max() < 1e30 else None
    return cause or blow_up(reaction.model, int(np.argmax(pace)), t)
