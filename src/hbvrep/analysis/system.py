"""A model as the analyses see it: which ones they apply to, and its equations without its values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import wraps
from typing import TypeVar

from hbvrep.errors import InputError
from hbvrep.model.expression import Expr, Number, names, steps
from hbvrep.model.model import Model
from hbvrep.model.numeric import evaluate_all, require_uniform

T = TypeVar("T")
Point = dict[str, float]
State = dict[str, Expr]


@dataclass(frozen=True)
class System:
    """A model without its values, so that one derivation serves every choice of them."""

    states: tuple[str, ...]
    constants: tuple[str, ...]
    rates: tuple[Expr, ...]
    infected: tuple[str, ...]
    new_infections: tuple[Expr, ...]

    @staticmethod
    def of(model: Model) -> "System":
        new = (model.inline(model.new_infections.get(state, Number(0.0))) for state in model.infected)
        return System(model.states, tuple(model.constants), model.rates, model.infected, tuple(new))

    @property
    def infected_rates(self) -> tuple[Expr, ...]:
        return tuple(self.rates[self.states.index(state)] for state in self.infected)


def require_autonomous(model: Model) -> None:
    """Equilibria need equations that are the same at every time and place."""
    model.require_no_events("the analysis of equilibria and R0")
    if "t" in names(*model.rates):
        how = "have steps in t" if "t" in names(*steps(*model.rates)) else "depend on t"
        varying = [name for name, expr in model.definitions.items() if "t" in names(expr)]
        hint = f". To analyse one moment, set {', '.join(varying)} to a number" if varying else ""
        raise InputError(
            f"the equations {how}, so equilibria and the next-generation R0 do not apply to them{hint}"
        )
    require_uniform(model, model.rates)


def require_epidemic(model: Model) -> None:
    require_autonomous(model)
    if not model.infected:
        raise InputError("R0 and equilibria need the keys 'infected' and 'new_infections'")


def remembered(function: Callable[[Model], T]) -> Callable[[Model], T]:
    """Keep the result with the model, which is immutable but has no hash."""

    @wraps(function)
    def wrapper(model: Model) -> T:
        if (key := f"_{function.__name__}") not in vars(model):
            vars(model)[key] = function(model)
        return vars(model)[key]

    return wrapper


def at(formulas: Mapping[str, Expr], model: Model) -> Point:
    """Formulas in the constants, at the model's values. What is undefined is NaN."""
    values = evaluate_all(tuple(formulas.values()), model.constants)
    return {name: float(value) + 0.0 for name, value in zip(formulas, values, strict=True)}


def with_constants(model: Model, values: Mapping[str, float]) -> Model:
    """`with_values` without its checks, so that a slope can be taken at a control's bound."""
    parameters = {name: values.get(name, value) for name, value in model.parameters.items()}
    controls = {n: replace(c, default=values.get(n, c.default)) for n, c in model.controls.items()}
    return replace(model, parameters=parameters, controls=controls)


@remembered
def start_of(model: Model) -> State:
    """The initial state in the parameters. It is empty if it varies in space."""
    start = {state: model.inline(expr) for state, expr in model.initial.items()}
    return start if set(names(*start.values())) <= {*model.parameters, "pi"} else {}


def pins_of(model: Model) -> State:
    return {state: model.inline(expr) for state, expr in model.disease_free.items()}


@remembered
def scale_of(model: Model) -> float:
    """The size of the initial state, or else 1."""
    return sum(map(abs, at(start_of(model), model).values())) or 1.0
