"""A model in exact form, with all that is assumed of its parameters."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, reduce

from hbvrep.model.expression import Call, Chain, Expr, Name, Number, names
from hbvrep.model.file import bind
from hbvrep.model.model import Model
from hbvrep.model.parser import parse, parse_condition
from hbvrep.proofs.checker.algebra import FUNCTIONS, Ratio, Ring, Unproved
from hbvrep.proofs.checker.facts import AT_LEAST, MORE, NONZERO, SYMBOLS, ZERO, Facts, Relation
from hbvrep.proofs.checker.matrices import Matrix

Point = dict[int, Ratio]  # by the slots of the states
_STATES = 12  # determinants and patterns of zeros take time that doubles with each


@dataclass(frozen=True)
class Terms:
    """The terms on which a question is asked, as text in the model file's syntax."""

    given: Sequence[str] = ()
    region: Sequence[str] = ()
    r0: str | None = None
    free: Sequence[str] = ()
    values: Mapping[str, str] = field(default_factory=dict)  # the parameters that are fixed, as fractions


class System:
    """The states take the first slots, so that the slot of a state is its place in the model."""

    def __init__(self, model: Model, terms: Terms) -> None:
        self.model, self.terms, self.size = model, terms, len(model.states)
        self.states = range(self.size)
        self.infected = [model.states.index(name) for name in model.infected]
        values = {name: Fraction(repr(control.default)) for name, control in model.controls.items()}
        self.fixed = {name: value for name, value in values.items() if name not in terms.free}
        self.fixed |= {name: Fraction(text) for name, text in terms.values.items()}
        self.symbols = [
            name for name in dict.fromkeys([*model.constants, *terms.free]) if name not in self.fixed
        ]
        self.symbols = [name for name in self.symbols if name not in model.states]
        taken = [*model.states, *self.symbols]
        for name in (*(s + end for end in ("_free", "_star", "_other") for s in model.states), "R0", "z"):
            while name in (*taken, *self.fixed, *model.definitions):
                name += "_"
            taken.append(name)
        self.ring = ring = Ring(taken)
        self.parameters = range(self.size, self.size + len(self.symbols))
        self.zeroth, self.star, self.other = (
            {i: ring.variable(self.parameters.stop + k * self.size + i) for i in self.states}
            for k in range(3)
        )
        self.radius, self.eigenvalue = len(taken) - 2, len(taken) - 1
        self.x = {i: ring.variable(i) for i in self.states}

    def expression(self, text: str, *, condition: bool = False, r0: bool = True) -> Expr:
        expr = parse_condition(re.sub(r"(?<![<>=!])=(?!=)", "==", text)) if condition else parse(text)
        known = [*self.model.states, *self.symbols, *self.fixed, *self.model.definitions]
        return bind(expr, [*known, "R0"] if r0 else known)

    def value(self, expr: Expr, poles: list[Ratio]) -> Ratio:
        """`expr` in exact form. Whatever it divides by is added to `poles`, since it may cancel."""
        if isinstance(expr, Number):
            return self.ring.one * Fraction(repr(expr.value))
        if isinstance(expr, Name):
            return self.named(expr.name, poles)
        if isinstance(expr, Call) and expr.function not in (*FUNCTIONS, "neg", "pow", "min", "max"):
            raise Unproved(f"{expr.function!r} is not handled")
        first, *rest = (self.value(argument, poles) for argument in expr.arguments)
        if isinstance(expr, Chain):
            for sign, b in zip(expr.operators, rest, strict=True):
                poles += [b] if sign == "/" else []
                first = (
                    first * b
                    if sign == "*"
                    else first / b
                    if sign == "/"
                    else first + (b if sign == "+" else -b)
                )
            return first
        if expr.function in ("min", "max"):
            side = 1 if expr.function == "max" else -1
            return reduce(lambda a, b: (a + b + self.ring.call("abs", a - b) * side) / 2, rest, first)
        if expr.function != "pow":
            return -first if expr.function == "neg" else self.ring.call(expr.function, first)
        if (twice := rest[0] * 2).variables or not twice.den.is_one():
            return self.ring.call("exp", rest[0] * self.ring.call("log", first))
        halves = int(str(twice))
        poles += [first] if halves < 0 else []
        return self.ring.call("sqrt", first) ** halves if halves % 2 else first ** (halves // 2)

    def named(self, name: str, poles: list[Ratio]) -> Ratio:
        if name in self.fixed:
            return self.ring.one * self.fixed[name]
        if name in (*self.model.states, *self.symbols):
            return self.ring.variable(self.ring.names.index(name))
        if name in self.model.definitions:
            return self.value(self.model.definitions[name], poles)
        raise Unproved(
            "the constant pi is not handled" if name == "pi" else f"the equations vary with {name}"
        )

    def relations(self, condition: Expr) -> tuple[list[Relation], list[Relation]]:
        """What a condition says, and what it needs in order to be defined."""
        if not isinstance(condition, Call) or condition.function not in (*SYMBOLS, "and"):
            raise Unproved("conditions with 'or' or 'not' are not handled")
        if condition.function == "and":
            parts = [self.relations(part) for part in condition.arguments]
            return [r for said, _ in parts for r in said], [r for _, needed in parts for r in needed]
        poles: list[Ratio] = []
        left, right = (self.value(side, poles) for side in condition.arguments)
        return [Relation(left - right, SYMBOLS[condition.function])], [Relation(p, NONZERO) for p in poles]

    def require_epidemic(self) -> None:
        if not self.infected:
            raise Unproved("the model has no key 'infected'")
        if self.size > _STATES:
            raise Unproved(f"equilibria are studied for {_STATES} states at most")

    def moves(self, value: Ratio) -> bool:
        return any(slot < self.size for slot in self.ring.reach(value))

    @cached_property
    def domain(self) -> list[Relation]:
        """Positive parameters within the model's `domain`, and free controls within their bounds."""
        found = []
        for name in self.symbols:
            symbol = self.named(name, [])
            if control := self.model.controls.get(name):
                low, high = (self.value(Number(end), []) for end in (control.min, control.max))
                found += [Relation(symbol - low, AT_LEAST), Relation(high - symbol, AT_LEAST)]
            elif name in self.model.parameters and name not in self.terms.free:
                found.append(Relation(symbol, MORE))
        # Values that are fixed may lie outside the domain, and must not make everything true.
        binding = (c for c in self.model.domain if set(names(self.model.inline(c))) & set(self.symbols))
        return found + [relation for c in binding for side in self.relations(c) for relation in side]

    @cached_property
    def allowed(self) -> Facts:
        return self.assume(self.domain)

    @cached_property
    def _field(self) -> tuple[list[Ratio], list[Ratio]]:
        if self.model.events:
            raise Unproved("the model has events")
        poles: list[Ratio] = []
        return [self.value(rate, poles) for rate in self.model.rates], poles

    @property
    def rates(self) -> list[Ratio]:
        return self._field[0]

    @property
    def poles(self) -> list[Ratio]:
        """What the equations divide by."""
        return list(dict.fromkeys(Ratio(pole.num) for pole in self._field[1] if pole.variables))

    @property
    def rational(self) -> bool:
        return not self.ring.reach(*self.rates, *self.poles) & self.ring.calls.keys()

    @cached_property
    def jacobian(self) -> Matrix:
        return [[self.ring.slope(rate, j) for j in self.states] for rate in self.rates]

    def rate_of(self, value: Ratio) -> Ratio:
        """The derivative of `value` along solutions."""
        moving = sorted(self.ring.reach(value) & set(self.states))
        return self.ring.sum(self.ring.slope(value, i) * self.rates[i] for i in moving)

    def at(self, relations: Sequence[Relation], point: Point) -> list[Relation]:
        return [Relation(self.ring.at(value, point), signs) for value, signs in relations]

    def affine(self, value: Ratio) -> bool:
        return not any(self.moves(self.ring.slope(value, i)) for i in self.states)

    def assume(self, relations: Sequence[Relation]) -> Facts:
        """`relations` as facts, with what is known of the functions in them."""
        laws = []
        for slot in sorted(self.ring.reach(*(value for value, _ in relations)) & self.ring.calls.keys()):
            (function, x), y = self.ring.calls[slot], self.ring.variable(slot)
            if function in ("sqrt", "abs"):
                laws += [Relation(y, AT_LEAST), Relation(y * y - (x if function == "sqrt" else x * x), ZERO)]
            elif function in ("exp", "sin", "cos"):
                laws.append(
                    Relation(y, MORE) if function == "exp" else Relation(self.ring.one - y * y, AT_LEAST)
                )
        return Facts(self.ring).given(*relations, *laws)
