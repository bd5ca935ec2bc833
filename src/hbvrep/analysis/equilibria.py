"""Disease-free and endemic equilibria, with their stability."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hbvrep.analysis.free_state import free_state
from hbvrep.analysis.linear import is_rational, jacobian, linearize, slopes, vanish
from hbvrep.analysis.roots import roots
from hbvrep.analysis.system import Point, State, System, at, remembered, scale_of, with_constants
from hbvrep.analysis.totals import conserved, weighted
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Chain, Expr, Number
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array

Kind = Literal["disease-free", "endemic"]


@dataclass(frozen=True)
class Equilibrium:
    """A steady state. It is `stable` if no eigenvalue of the Jacobian has a positive real part."""

    kind: Kind
    state: Point
    stable: bool
    growth: float  # the largest real part
    # Where `state` is one point of a whole line or surface of equilibria:
    family: Literal["line", "surface"] | None = None
    varying: tuple[str, ...] = ()


def equilibria(model: Model) -> list[Equilibrium]:
    """The disease-free state, then the non-negative endemic states by rising infection."""
    free = judged(model, "disease-free", dict(free_state(model).point))
    return [free, *sorted(_endemic(model), key=lambda one: sum(one.state[s] for s in model.infected))]


def spectrum(model: Model, values: Point) -> np.ndarray | None:
    """The Jacobian's eigenvalues by rising size, or None if it is undefined. An infinite slope counts as steep."""
    matrix = slopes(model.rates, model.states, values)
    if np.isnan(matrix).any():
        return None
    steep = 1e6 * np.abs(matrix[np.isfinite(matrix)]).max(initial=1.0)
    eigenvalues = np.linalg.eigvals(np.clip(matrix, -steep, steep))
    return eigenvalues[np.argsort(np.abs(eigenvalues))]


def judged(model: Model, kind: Kind, state: Point, neutral: int = 0) -> Equilibrium:
    """`neutral` eigenvalues are known to be 0, so that their rounding errors decide nothing."""
    if (eigenvalues := spectrum(model, model.constants | state)) is None:
        raise ComputationError(f"the equations have no derivative at the {kind} state")
    stable = bool(np.all(eigenvalues[neutral:].real <= 1e-14 * len(state) * abs(eigenvalues[-1])))
    infinite = not (stable or all(map(is_rational, model.rates)) or np.isfinite(jacobian(model, state)).all())
    return Equilibrium(kind, state, stable, np.inf if infinite else float(eigenvalues.real.max()))


def _same(first: Point, second: Point) -> bool:
    slack = 1e-15 * max(second.values())
    return all(abs(first[state] - value) <= 1e-7 * value + slack for state, value in second.items())


@remembered
def disease_free(model: Model) -> tuple[Point, State | None]:
    """The disease-free state, and its formulas if it has any that agree with it."""
    from hbvrep.analysis.closed_form import disease_free_states

    free = free_state(model)
    candidates = disease_free_states(System.of(model), free.equations)
    formulas = next((one for one in candidates if _same(at(one, model), free.point)), None)
    return free.point, formulas if formulas and (not free.chosen or _holds_nearby(model, formulas)) else None


def _holds_nearby(model: Model, formulas: State) -> bool:
    """A total may be conserved only at these very values, or have weights that depend on them."""
    values = {name: v * (1 + 1e-3 / (i + 1.7)) for i, (name, v) in enumerate(model.constants.items())}
    nearby = with_constants(model, values)
    try:
        return _same(at(formulas, nearby), free_state(nearby).point)
    except (ComputationError, InputError):
        return False


@remembered
def endemic_formulas(model: Model) -> State | None:
    """Formulas for the only equilibrium with infection, if they give one at the model's values too."""
    from hbvrep.analysis.elimination import endemic_state

    formulas = endemic_state(System.of(model))
    return formulas if formulas and vanish(model.rates, model.constants | at(formulas, model)) else None


def _endemic(model: Model) -> list[Equilibrium]:
    free = free_state(model)
    scale = sum(free.point.values()) or scale_of(model)

    def is_endemic(state: Point) -> bool:
        return min(state.values()) >= 0 and sum(state[name] for name in model.infected) > 1e-13 * scale

    if formulas := endemic_formulas(model):
        return [judged(model, "endemic", state) for state in [at(formulas, model)] if is_endemic(state)]
    # Dividing by the total infected removes the disease-free root, which draws most starts.
    infected = weighted(dict.fromkeys(model.infected, 1.0))
    equations: list[Expr] = [
        Chain("/", (rate, infected)) if state in model.infected else rate
        for state, rate in zip(model.states, model.rates, strict=True)
    ]
    totals = conserved(model, model.states, {}, scale) if free.chosen else []
    sizes = {state: Number(value) for state, value in free.point.items()}
    equations += [Chain("-", (weighted(total), weighted(total, sizes))) for total in totals]
    found = roots(equations, model.states, model.constants, scale)
    found = [root for root in found if is_endemic(_named(model, root))]
    return grouped(model, equations, found, len(totals))


def _named(model: Model, root: Array) -> Point:
    return dict(zip(model.states, root.tolist(), strict=True))


def grouped(model: Model, equations: Sequence[Expr], found: list[Array], totals: int) -> list[Equilibrium]:
    """One equilibrium for each isolated root, and one for all the roots on a line or a surface."""
    groups: list[tuple[int, np.ndarray, list[Array]]] = []
    for root in found:
        dimension, varying = _freedom(model, equations, root)
        for other, moving, members in groups:
            fixed = ~(moving | varying)
            if dimension and other and np.allclose(root[fixed], members[0][fixed], rtol=1e-6, atol=0):
                moving |= varying
                members.append(root)
                break
        else:
            groups.append((dimension, varying, [root]))
    return [_representative(model, equations, dimension, np.array(m), totals) for dimension, _, m in groups]


def _freedom(model: Model, equations: Sequence[Expr], root: Array) -> tuple[int, np.ndarray]:
    """In how many directions the equations do not change to first order, and the states that these move."""
    matrix = np.nan_to_num(linearize(equations, model.states, model.constants | _named(model, root))[1])
    sizes = np.abs(matrix) @ (np.abs(root) + 1e-20 * (np.abs(root).max() or 1.0))
    matrix = matrix / (sizes[:, None] + 1e-300)
    _, singular, directions = np.linalg.svd(matrix / (np.abs(matrix).max(axis=0) + 1e-300))
    idle = directions[singular <= 1e-12 * singular[0]]
    return len(idle), (np.abs(idle) > 1e-13).any(axis=0)


def _representative(
    model: Model, equations: Sequence[Expr], dimension: int, members: Array, totals: int
) -> Equilibrium:
    varying = np.ptp(members, axis=0) > 1e-4 * np.abs(members).max(axis=0)
    if not varying.any():  # as at a fold
        return judged(model, "endemic", _named(model, members[0]), totals)
    middle = (members.min(axis=0) + members.max(axis=0)) / 2
    root, *_ = (*roots(equations, model.states, model.constants, middle.sum(), middle[None]), members[0])
    dimension = _freedom(model, equations, root)[0] or dimension
    return replace(
        judged(model, "endemic", _named(model, root), totals + dimension),
        family="line" if dimension == 1 else "surface",
        varying=tuple(state for state, moves in zip(model.states, varying, strict=True) if moves),
    )
