"""The source of a scheme's loop for one model. It holds no text of the user's, and no parameter's value.

Each state is one row of `u`, in the `Layout`. Indices are unsigned because Numba's test for a negative
index stops a loop from being vectorized.
"""

import inspect
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from textwrap import indent

from hbvrep.model.expression import FUNCTIONS, Call, Chain, Expr, Name, names
from hbvrep.model.model import Model
from hbvrep.model.numeric import to_python
from hbvrep.solvers.diffusion.grid import space_of, varies
from hbvrep.solvers.diffusion.layout import mirror

_HEADER = """\
from __future__ import annotations

import numpy as np
from numba import njit
from numba.extending import intrinsic
from numpy import {functions}

OPTIONS = dict(error_model="numpy", no_cfunc_wrapper=True)
inner = njit(fastmath={{"contract", "reassoc"}}, no_cpython_wrapper=True, **OPTIONS)
"""
_ADVANCE = """\
@njit(cache=CACHE, fastmath={{"contract"}}, **OPTIONS)
def advance(
    u, v, constants, fields, hop, links, area, work, width, columns, extremes, limit, first, last, step, tau
):
    size = u.shape[1]
    row, one = np.uint64(width), np.uint64(1)
    stop = np.uint64(size - width)
{once}
    for n in range(first, last):
        t = n*step
{each_step}
        mirror(v, v.shape[0] - 1, width, columns)
        u, v = v, u
    return last, -1
"""
# The old values are watched while they are being read anyway. A running minimum vectorizes only if NaN is
# assumed away, and a sum only if it may be reordered. Numba's `fastmath` would allow that in the scheme too, so
# the flags go on these three operations alone. The sum reveals a NaN, and is tested first.
_WATCH = """\
def running(sign):
    def emit(context, builder, signature, pair):
        if sign == "+":
            return builder.fadd(*pair, flags=["reassoc"])
        flags = ["nnan", "nsz"]
        return builder.select(builder.fcmp_ordered(sign, *pair, flags=flags), *pair, flags=flags)

    return intrinsic(lambda context, a, b: (a(a, b), emit))


lesser, greater, added = map(running, "<>+")
"""
_UPDATE = """\
low, high, total = extremes[{k}, 0], extremes[{k}, 1], 0.0
for p in range(row, stop):
    low, high, total = lesser(low, u[{k}, p]), greater(high, u[{k}, p]), added(total, u[{k}, p])
    {statements}
if np.isnan(total) or max(high, -low) >= limit:
    return n, {k}
extremes[{k}, 0], extremes[{k}, 1] = low, high"""
_text_of = cache(inspect.getsource)


class Source:
    """Collects a scheme's statements, and notes which arrays they need."""

    def __init__(self, model: Model) -> None:
        self.model, self.axes = model, len(space_of(model).axes)
        self.constants: dict[str, str] = {}
        self.fields: dict[Expr, str] = {}
        self.work_rows = 0
        self.uses_links = False
        self._helpers: list[Callable[..., object]] = [mirror]
        self._once: list[str] = []
        self._each_step: list[str] = []

    def include(self, *helpers: Callable[..., object]) -> None:
        """Compile these plain functions with the loop. Being part of its text, they are part of its key."""
        self._helpers += helpers

    def once(self, statement: str) -> None:
        self._once.append(statement)

    def each_step(self, statement: str) -> None:
        self._each_step.append(statement)

    def update(self, k: int, *statements: str) -> None:
        """Run state `k`'s statements at each node `p`. What they leave at ghost nodes is overwritten.

        A scheme finishes one state before the next, so the one before is mirrored while it is in the cache.
        """
        if k:
            self.each_step(f"mirror(v, {k - 1}, width, columns)")
        self.each_step(_UPDATE.format(k=k, statements="\n    ".join(statements)))

    def scratch(self, rows: int = 1) -> str:
        """The name of a new array with `rows` values per node, all zero before the first step."""
        first, self.work_rows = self.work_rows, self.work_rows + rows
        self.once(f"w{first} = work[{first if rows == 1 else f'{first}:{first + rows}'}]")
        return f"w{first}"

    @property
    def links(self) -> str:
        """The name of the array of `grid.links`, over (state, axis, side, node)."""
        self.uses_links = True
        return "links"

    def exchange(self, k: int) -> tuple[str, str]:
        """Inflow and outflow, such that τ·div(D grad u) = inflow − outflow·u for state `k`."""
        sides = [(a, s) for a in range(self.axes) for s in (0, 1)]
        neighbours = [f"u[{k}, p {'-+'[s]} {('row', 'one')[a]}]" for a, s in sides]
        if not varies(self.model, self.model.states[k]):
            self.once(f"ratio{k} = tau*hop[{k}]")
            return f"ratio{k}*({' + '.join(neighbours)})", f"{len(sides)}.0*ratio{k}"
        weights = [f"{self.links}[{k}, {a}, {s}, p]" for a, s in sides]
        return f"tau*({' + '.join(map('{}*{}'.format, weights, neighbours))})", f"tau*({' + '.join(weights)})"

    def python(self, expr: Expr) -> str:
        """`expr` at node `p` and the old time, in brackets."""
        expr = self._with_fields(expr)
        known = {"t": "t"} | {state: f"u[{k}, p]" for k, state in enumerate(self.model.states)}
        for name in names(expr):
            if name in self.model.constants:
                known[name] = self.constants.setdefault(name, f"c{len(self.constants)}")
        return f"({to_python(expr, known | {text: text for text in self.fields.values()})})"

    def plus(self, start: str, factor: str, expr: Expr) -> str:
        """start + factor·expr, with the constants gathered so that the compiler takes them out of the loop."""
        pieces = sorted(self._scaled(factor, self._with_fields(expr)), key=lambda piece: piece[0])
        return f"({' + '.join([start, *(text for _, text in pieces)])})"

    def _scaled(self, factor: str, expr: Expr) -> list[tuple[bool, str]]:
        """The terms of factor·expr, each with whether it varies."""

        def moves(part: Expr) -> bool:
            return not set(names(part)) <= set(self.model.constants)

        if isinstance(expr, Call) and expr.function == "neg":
            return self._scaled(f"(-{factor})", expr.arguments[0])
        if not isinstance(expr, Chain) or not moves(expr):
            return [(moves(expr), f"{factor}*{self.python(expr)}")]
        if expr.operators[0] in "+-":
            signed = zip("+" + expr.operators, expr.arguments, strict=True)
            return [piece for sign, term in signed for piece in self._scaled(f"({sign}{factor})", term)]
        parts = list(zip("*" + expr.operators, expr.arguments, strict=True))
        factor = f"({factor}{''.join(op + self.python(part) for op, part in parts if not moves(part))})"
        moving = [(op, part) for op, part in parts if moves(part)]
        if len(moving) == 1 and moving[0][0] == "*":
            return self._scaled(factor, moving[0][1])
        return [(True, factor + "".join(op + self.python(part) for op, part in moving))]

    def _with_fields(self, expr: Expr) -> Expr:
        """Replace what varies in space but never changes by a row of `fields`, computed beforehand."""
        used = set(names(expr))
        if used.isdisjoint(space_of(self.model).axes):
            return expr
        if isinstance(expr, Call | Chain) and not used.isdisjoint(("t", *self.model.states)):
            return replace(expr, arguments=tuple(map(self._with_fields, expr.arguments)))
        return Name(self.fields.setdefault(expr, f"fields[{len(self.fields)}, p]"))

    def text(self) -> str:
        once = [f"{name} = constants[{i}]" for i, name in enumerate(self.constants.values())] + self._once
        functions = ", ".join(name for name in FUNCTIONS if name not in ("abs", "min", "max"))
        advance = _ADVANCE.format(
            once=indent("\n".join(once), " " * 4), each_step=indent("\n".join(self._each_step), " " * 8)
        )
        helpers = [f"@inner\n{_text_of(helper)}" for helper in self._helpers]
        return "\n\n".join([_HEADER.format(functions=functions), _WATCH, *helpers, advance])
