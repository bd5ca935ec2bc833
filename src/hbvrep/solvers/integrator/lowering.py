"""A model's expressions as nodes of a graph.

Each value is a pair of nodes (m, e) that stands for m·exp(e), so that a rate keeps its relative accuracy when
a state is far too small for a floating-point number. Where every e is 0, they all fold away.
"""

import math
from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

from hbvrep.model.expression import Call, Chain, Expr, Name, Number, is_condition, pieces
from hbvrep.solvers.integrator.graph import Graph, Node
from hbvrep.solvers.integrator.kernel import tape as op

Scaled = tuple[Node, Node]
_NEAR_IDENTITY = ("expm1", "log1p", "sin", "tan", "sinh", "tanh", "asin", "atan")  # f(x) is x near 0


class Switch(NamedTuple):
    mode: Node  # the input that holds it
    live: Node  # the value that it should have
    margin: Node  # passes 0 where that changes
    source: Expr


class Lowering:
    def __init__(
        self,
        graph: Graph,
        known: Mapping[str, Scaled],
        definitions: Mapping[str, Expr],
        *,
        deep: bool = False,
        held: bool = True,
    ) -> None:
        """A name that is neither `known` nor defined becomes an input.

        `deep` keeps exponentials from underflowing, and `held` makes each condition and floor a `Switch`.
        """
        self.g, self.known, self.deep, self.held = graph, dict(known), deep, held
        self.switches: dict[Node, Switch] = {}
        for name, expr in definitions.items():
            self.known[name] = self.scaled(expr)

    def plain(self, value: Scaled) -> Node:
        return self.g(op.CHAIN, self.g(op.EXP, value[1]), value[0])

    def number(self, expr: Expr) -> Node:
        return self.plain(self.scaled(expr))

    def scaled(self, expr: Expr) -> Scaled:
        g = self.g
        if isinstance(expr, Number):
            return g.number(expr.value), g.zero
        if isinstance(expr, Name):
            return self.known.get(expr.name) or (g.input(expr.name), g.zero)
        expr = _without_cancellation(expr)
        if isinstance(expr, Chain):
            result = self.scaled(expr.arguments[0])
            for symbol, argument in zip(expr.operators, expr.arguments[1:], strict=True):
                result = self._combined(symbol, result, self.scaled(argument))
            return result
        if is_condition(expr):
            return self._condition(expr), g.zero
        if expr.function == "piecewise":
            result = self.scaled(expr.arguments[-1])
            for value, condition in reversed(pieces(expr)):
                result = self._select(self.number(condition), self.scaled(value), result)
            return result
        return self._function(expr, *map(self.scaled, expr.arguments))

    def _combined(self, symbol: str, a: Scaled, b: Scaled) -> Scaled:
        g = self.g
        if symbol in "*/":
            on_m, on_e = (op.MUL, op.ADD) if symbol == "*" else (op.DIV, op.SUB)
            return g(on_m, a[0], b[0]), g(on_e, a[1], b[1])
        code = op.ADD if symbol == "+" else op.SUB
        if a[1] == b[1]:
            return g(code, a[0], b[0]), a[1]
        larger = g(op.SELECT, g(op.SUB, a[1], b[1]), a[1], b[1])
        e = g(op.SELECT, g(op.ABS, a[0]), g(op.SELECT, g(op.ABS, b[0]), larger, a[1]), b[1])
        e = g(op.ALIGN, e)
        return g(code, *(self.plain((x[0], g(op.SUB, x[1], e))) for x in (a, b))), e

    def _select(self, test: Node, a: Scaled, b: Scaled) -> Scaled:
        return self.g(op.SELECT, test, a[0], b[0]), self.g(op.SELECT, test, a[1], b[1])

    def _function(self, call: Call, a: Scaled, *others: Scaled) -> Scaled:
        g, (m, e), name = self.g, a, call.function
        if name in ("min", "max"):

            def pick(x: Scaled, y: Scaled) -> Scaled:
                return self._select(self._combined("-", x, y)[0], *((x, y) if name == "max" else (y, x)))

            return reduce(pick, others, a)
        if name == "pow":
            power = self.plain(others[0])
            return g(op.POW, m, power), g(op.MUL, e, power)
        if name in ("neg", "abs", "sqrt"):
            return g(getattr(op, name.upper()), m), g(op.MUL, e, g.number(0.5)) if name == "sqrt" else e
        if name == "log":
            return g(op.ADD, g(op.LOG, m), e), g.zero
        x = self.plain(a)
        if name == "exp" and self.deep:
            return g.one, x
        if name in ("floor", "ceil"):
            flip = g.one if name == "floor" else g.number(-1.0)
            x = g(op.MUL, flip, x)
            margin = g(op.SIN, g(op.MUL, g.number(math.pi), x))
            return g(op.MUL, flip, self._switch(margin, g(op.FLOOR, x), call)), g.zero
        result = g(getattr(op, name.upper()), x), g.zero
        if name in _NEAR_IDENTITY and e != g.zero:
            return self._select(g(op.SUB, g.number(1e-20), g(op.ABS, x)), a, result)
        return result

    def _condition(self, call: Call) -> Node:
        """1 where it holds, and otherwise 0."""
        g, name = self.g, call.function
        if name in ("and", "or", "not"):
            first, *rest = map(self.number, call.arguments)
            for other in rest:
                first = g(op.SELECT, first, *((other, g.zero) if name == "and" else (g.one, other)))
            return g(op.SUB, g.one, first) if name == "not" else first
        left, right = map(self.scaled, call.arguments)
        sides = {"<": [(right, left)], ">=": [(right, left)], ">": [(left, right)], "<=": [(left, right)]}
        strict = g.zero
        for pair in sides.get(name, [(left, right), (right, left)]):
            margin = self._combined("-", *pair)[0]
            strict = g(op.ADD, strict, self._switch(margin, g(op.STEP, margin), call))
        return strict if name in ("<", ">", "!=") else g(op.SUB, g.one, strict)

    def _switch(self, margin: Node, live: Node, source: Expr) -> Node:
        if not self.held:
            return live
        mode = self.g.input(("switch", live))
        return self.switches.setdefault(mode, Switch(mode, live, margin, source)).mode

    def switches_behind(self, outputs: list[Node]) -> list[Switch]:
        needed, found = set(self.g.needed(outputs)), []
        for switch in reversed(self.switches.values()):
            if switch.mode in needed:
                found.append(switch)
                needed.update(self.g.needed([switch.live]))
        return found


def _without_cancellation(expr: Call | Chain) -> Call | Chain:
    """1 − exp(x) and log(1 + x) are common forms of incidence, and would round to 0 in a trough."""
    match expr:
        case Chain("-", (Number(1.0), Call("exp", x))):
            return Call("neg", (Call("expm1", x),))
        case Chain("-", (Call("exp", x), Number(1.0))):
            return Call("expm1", x)
        case Call("log", (Chain("+", (Number(1.0), y) | (y, Number(1.0))),)):
            return Call("log1p", (y,))
    return expr
