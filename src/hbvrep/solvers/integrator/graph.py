"""Arithmetic as a graph of numbered nodes, in which nothing is computed twice, and its derivatives."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from hbvrep.solvers.integrator.kernel import tape as op
from hbvrep.solvers.integrator.kernel.work import Ints

Node = int
Tangent = dict[Any, Node]  # derivatives, by whatever they are taken with respect to
_INPUT = -1
_FLAT = (_INPUT, op.STEP, op.FLOOR, op.ALIGN)


class Graph:
    """Each node is an input, a number, or an operation of `kernel.tape` on earlier nodes."""

    def __init__(self, varying: Iterable[Hashable]) -> None:
        """The inputs in `varying` change within a step. They are the first nodes."""
        self.nodes: list[tuple[int, ...]] = []
        self.varies: list[bool] = []
        self.inputs: dict[Any, Node] = {}
        self.numbers: dict[Node, float] = {}
        self._known: dict[Any, Node] = {}
        for name in varying:
            self.varies[self.input(name)] = True
        self.zero, self.one = self.number(0.0), self.number(1.0)

    def _node(self, key: Any, code: int, *operands: Node) -> Node:
        if (node := self._known.get(key)) is None:
            node = self._known[key] = len(self.nodes)
            self.nodes.append((code, *operands))
            self.varies.append(any(self.varies[operand] for operand in operands))
        return node

    def input(self, name: Hashable) -> Node:
        return self.inputs.setdefault(name, self._node(("input", name), _INPUT))

    def number(self, value: float) -> Node:
        self.numbers[node := self._node(value, _INPUT)] = value
        return node

    def __call__(self, code: int, *x: Node) -> Node:
        zero, one = self.zero, self.one
        if code in (op.MUL, op.CHAIN) and (zero in x or one in x):
            return zero if zero in x else x[x[0] == one]
        if code == op.ADD and zero in x:
            return x[x[0] == zero]
        if code == op.SUB and zero in x:
            return x[0] if x[1] == zero else self(op.NEG, x[1])
        if code == op.NEG and x[0] in self.numbers:
            return self.number(0.0 - self.numbers[x[0]])
        if code == op.SELECT and x[1] == x[2]:
            return x[1]
        if code == op.EXP and x[0] == zero:
            return one
        if code == op.POW and (power := self.numbers.get(x[1])) in (0, 1, 2, 3, 4):
            return self(op.MUL, x[0], self(op.POW, x[0], self.number(power - 1))) if power else one
        return self._node((code, *x), code, *x)

    def needed(self, outputs: Iterable[Node]) -> list[Node]:
        """The outputs and all that they rest on, in order."""
        found, stack = set(), list(outputs)
        while stack:
            if (node := stack.pop()) not in found:
                found.add(node)
                stack += self.nodes[node][1:]
        return sorted(found)

    def tape(self, outputs: Iterable[Node], *, varying: bool) -> Ints:
        """The operations behind `outputs` that vary within a step, or those that do not."""
        kept = (n for n in self.needed(outputs) if self.varies[n] == varying and self.nodes[n][0] != _INPUT)
        codes = [x for node in kept for x in (self.nodes[node][0], node, *self.nodes[node][1:], 0, 0)[:5]]
        return np.array([len(codes), *codes], dtype=np.int64)

    def tangents(self, outputs: list[Node], seeds: Mapping[Node, Tangent]) -> list[Tangent]:
        """The derivatives of `outputs`, given those of some inputs. What is surely 0 is left out."""
        found = dict(seeds)
        for node in self.needed(outputs):
            code, *x = self.nodes[node]
            if code == op.SELECT:
                yes, no = found.get(x[1], {}), found.get(x[2], {})
                found[node] = {
                    k: self(code, x[0], yes.get(k, self.zero), no.get(k, self.zero)) for k in yes | no
                }
            elif code not in _FLAT:
                total: Tangent = {}
                found[node] = total
                for i, operand in enumerate(x):
                    for key, inner in found.get(operand, {}).items():
                        subtracts = (code, i) in ((op.SUB, 1), (op.NEG, 0))
                        part = inner if subtracts else self(op.CHAIN, self._partial(node, i), inner)
                        total[key] = self(op.SUB if subtracts else op.ADD, total.get(key, self.zero), part)
        return [found.get(node, {}) for node in outputs]

    def rounding(self, outputs: list[Node]) -> list[Node]:
        """Bounds on the error that rounding leaves in `outputs`, in units of one rounding. Node 0 is rounded."""
        found = {0: 0}
        for node in self.needed(outputs):
            code, *x = self.nodes[node]
            if code == op.SELECT:
                found[node] = self(code, x[0], found.get(x[1], self.zero), found.get(x[2], self.zero))
            elif self.varies[node] and code not in _FLAT:
                found[node] = self.zero if code in (op.NEG, op.ABS) else node
                for i, operand in enumerate(x):
                    if found.get(operand, self.zero) != self.zero:
                        found[node] = self(op.GROW, found[node], self._partial(node, i), found[operand])
        return [self(op.ABS, found.get(node, self.zero)) for node in outputs]

    def _partial(self, node: Node, i: int) -> Node:
        """The derivative of `node` by its i-th operand."""
        code, *x = self.nodes[node]
        a, one, minus_one = x[0], self.one, self.number(-1.0)

        def over(divisor: Node) -> Node:
            return self(op.DIV, one, divisor)

        def one_and(sign: int, root: Node) -> Node:
            return self(sign, one, self(op.MUL, root, root))

        match code:
            case op.ADD | op.SUB | op.NEG:
                return minus_one if (code, i) in ((op.SUB, 1), (op.NEG, 0)) else one
            case op.MUL | op.CHAIN:
                return x[1 - i]
            case op.DIV:
                return self(op.NEG, self(op.DIV, node, x[1])) if i else over(x[1])
            case op.POW if i:
                return self(op.CHAIN, self(op.LOG, a), node)
            case op.POW:
                return self(op.CHAIN, self(op.POW, a, self(op.SUB, x[1], one)), x[1])
            case op.ABS:
                return self(op.SELECT, a, one, minus_one)
            case op.EXP | op.EXPM1:
                return self(op.EXP, a)
            case op.LOG | op.LOG1P:
                return over(a if code == op.LOG else self(op.ADD, one, a))
            case op.SQRT:
                return over(self(op.ADD, node, node))
            case op.SIN | op.SINH | op.COSH:
                return self({op.SIN: op.COS, op.SINH: op.COSH, op.COSH: op.SINH}[code], a)
            case op.COS:
                return self(op.NEG, self(op.SIN, a))
            case op.TAN | op.TANH:
                return one_and(op.ADD if code == op.TAN else op.SUB, node)
            case op.ATAN:
                return over(one_and(op.ADD, a))
        return self(op.DIV, {op.ASIN: one, op.ACOS: minus_one}[code], self(op.SQRT, one_and(op.SUB, a)))
