"""The kernel's expressions in LLVM's assembly language, with the meaning that NumPy gives them."""

import ast
import struct
from collections.abc import Callable
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from hbvrep.solvers.integrator.kernel.work import Work

LANES, MASK = "<8 x double>", "<8 x i1>"
# A type that ends in * points to its elements. Work is a record of eight-byte fields.
TYPES = {"int": "i64", "float": "double", "bool": "i1", "None": "void", "Lanes": LANES, "Work": "Work*"}
TYPES |= {"Ints": "i64*", "Floats": "double*", "Rows": LANES + "*"}
_NARROW_TO_WIDE = ["i1", "i64", "double", LANES]
_ON_INTS = {"Add": "add", "Sub": "sub", "Mult": "mul", "FloorDiv": "udiv", "Mod": "urem"}
_ON_FLOATS = {"Add": "fadd", "Sub": "fsub", "Mult": "fmul", "Div": "fdiv"}
_TESTS = {
    "Lt": "slt olt",
    "LtE": "sle ole",
    "Gt": "sgt ogt",
    "GtE": "sge oge",
    "Eq": "eq oeq",
    "NotEq": "ne une",
}


class Value(NamedTuple):
    type: str
    name: str

    def __str__(self) -> str:
        return f"{'ptr' if self.type.endswith('*') else self.type} {self.name}"


class Expressions:
    """Writes the instructions of one function into `lines`, and what they refer to into `module`."""

    def __init__(
        self, scope: dict[str, Any], module: dict[str, str], declare: Callable[[Any], list[str]]
    ) -> None:
        self.scope, self.module, self.declare = scope, module, declare
        self.lines: list[str] = []
        self.variables: dict[str, Value] = {}
        self.numbers = count()

    def emit(self, kind: str, instruction: str) -> Value:
        name = f"%v{next(self.numbers)}"
        self.lines.append(instruction if kind == "void" else f"{name} = {instruction}")
        return Value(kind, name)

    def constant(self, value: Any) -> Value:
        if isinstance(value, int):
            return Value("i1" if isinstance(value, bool) else "i64", str(int(value)))
        if isinstance(value, float):
            return Value("double", "0x" + struct.pack(">d", value).hex())
        if isinstance(value, list):
            return Value("<8 x i32>", f"<{', '.join(f'i32 {lane}' for lane in value)}>")
        items = [self.constant(item) for item in value]
        if np.ndim(value) == 1:
            return Value(LANES, f"<{', '.join(map(str, items))}>")
        name = f"@table{id(value)}"
        self.module[name] = (
            f"{name} = private constant [{len(items)} x {LANES}] [{', '.join(map(str, items))}]"
        )
        return Value(LANES + "*", name)

    def widen(self, value: Value, kind: str) -> Value:
        if value.type == kind:
            return value
        if (value.type, kind) == ("i64", "double"):
            return self.emit(kind, f"sitofp {value} to double")
        if kind != LANES:
            raise TypeError(f"{value.type} is no {kind}")
        first = self.emit(LANES, f"insertelement {LANES} poison, {self.widen(value, 'double')}, i64 0")
        return self.emit(LANES, f"shufflevector {first}, {LANES} poison, <8 x i32> zeroinitializer")

    def alike(self, a: Value, b: Value, least: str = "i1") -> tuple[Value, Value]:
        kind = max(a.type, b.type, least, key=_NARROW_TO_WIDE.index)
        return self.widen(a, kind), self.widen(b, kind)

    def arithmetic(self, operator: ast.operator, a: Value, b: Value) -> Value:
        name = type(operator).__name__
        a, b = self.alike(a, b, "double" if name == "Div" else "i64")
        instruction = _ON_INTS[name] if a.type == "i64" else f"{_ON_FLOATS[name]} contract"
        return self.emit(a.type, f"{instruction} {a}, {b.name}")

    def compare(self, test: str, a: Value, b: Value) -> Value:
        a, b = self.alike(a, b)
        on_ints, on_floats = _TESTS[test].split()
        instruction = f"icmp {on_ints}" if a.type == "i64" else f"fcmp {on_floats}"
        return self.emit(MASK if a.type == LANES else "i1", f"{instruction} {a}, {b.name}")

    def select(self, test: Value, a: Value, b: Value) -> Value:
        a, b = self.alike(a, b, LANES if test.type == MASK else "i1")
        return self.emit(a.type, f"select {test}, {a}, {b}")

    def external(self, name: str, kind: str, *arguments: Value, flags: str = "") -> Value:
        self.module[name] = f"declare {kind} @{name}({', '.join(a.type for a in arguments)})"
        return self.emit(kind, f"call {flags} {kind} @{name}({', '.join(map(str, arguments))})")

    def is_global(self, node: ast.expr) -> bool:
        if isinstance(node, ast.Attribute):
            return self.is_global(node.value)
        return isinstance(node, ast.Name) and node.id not in self.variables

    def lookup(self, node: Any) -> Any:
        return (
            getattr(self.lookup(node.value), node.attr)
            if isinstance(node, ast.Attribute)
            else self.scope[node.id]
        )

    def element(self, array: Value, index: Value) -> Value:
        return self.emit(array.type, f"getelementptr inbounds {array.type[:-1]}, {array}, {index}")

    def address(self, node: ast.expr) -> Value:
        match node:
            case ast.Name(name):
                return self.variables[name]
            case ast.Attribute(record, field):
                place = self.constant(list(Work.__annotations__).index(field))
                slot = self.element(Value("i64*", self.value(record).name), place)
                return Value(TYPES[Work.__annotations__[field]] + "*", slot.name)
            case ast.Subscript(array, ast.Tuple([row, lane])):
                lanes = self.element(self.value(array), self.value(row))
                return self.element(Value("double*", lanes.name), self.value(lane))
        raise TypeError(f"cannot compile {ast.unparse(node)}")

    def load(self, address: Value) -> Value:
        return self.emit(address.type[:-1], f"load {Value(address.type[:-1], '')}, {address}, align 8")

    def value(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value):
                return self.constant(value)
            case _ if self.is_global(node):
                return self.constant(self.lookup(node))
            case ast.BinOp(a, operator, b):
                return self.arithmetic(operator, self.value(a), self.value(b))
            case ast.UnaryOp(ast.USub(), a):
                return self.arithmetic(ast.Mult(), self.constant(-1), self.value(a))
            case ast.UnaryOp(ast.Not(), a):
                return self.emit("i1", f"xor {self.value(a)}, 1")
            case ast.Compare(first, [test], [second]):
                return self.compare(type(test).__name__, self.value(first), self.value(second))
            case ast.Compare(first, tests, others):
                pairs = zip([first, *others], tests, others, strict=False)
                return self.value(ast.BoolOp(ast.And(), [ast.Compare(a, [t], [b]) for a, t, b in pairs]))
            case ast.BoolOp(operator, [first, *rest]):  # every part is evaluated
                result = self.value(first)
                for test in rest:
                    result = self.emit(
                        "i1", f"{type(operator).__name__.lower()} {result}, {self.value(test).name}"
                    )
                return result
            case ast.IfExp(test, a, b):
                return self.select(self.value(test), self.value(a), self.value(b))
            case ast.Subscript(array, index) if not isinstance(index, ast.Tuple):
                whole, part = self.value(array), self.value(index)
                if whole.type != LANES:
                    return self.load(self.element(whole, part))
                if part.type == "i64":
                    return self.emit("double", f"extractelement {whole}, {part}")
                return self.emit(LANES, f"shufflevector {whole}, {LANES} poison, {part}")
            case ast.Call(function, arguments):
                return self.call(function, [self.value(argument) for argument in arguments])
        return self.load(self.address(node))

    def call(self, function: ast.expr, given: list[Value]) -> Value:
        match ast.unparse(function).split("."), function:
            case ["abs"], _:
                kind = given[0].type
                return self.external("llvm.fabs." + ("v8f64" if kind == LANES else "f64"), kind, *given)
            case ["min"] | ["np", "minimum"], _:
                return self.select(self.compare("Gt", *given), *reversed(given))
            case ["max"] | ["np", "maximum"], _:
                return self.select(self.compare("Lt", *given), *reversed(given))
            case ["np", "where"], _:
                return self.select(*given)
            case ["np", "full"], _:
                return self.widen(given[1], LANES)
            case ["math", name], _:
                return self.external(name, "double", *given)
            case _, ast.Attribute(lanes, "copy"):
                return self.value(lanes)
            case _, ast.Attribute(lanes, "sum"):
                arguments = (self.constant(-0.0), self.value(lanes))
                return self.external("llvm.vector.reduce.fadd.v8f64", "double", *arguments, flags="reassoc")
            case _, ast.Attribute(lanes, "max"):
                result = self.value(lanes)
                for distance in (4, 2, 1):
                    mask = self.constant([lane ^ distance for lane in range(8)])
                    other = self.emit(LANES, f"shufflevector {result}, {LANES} poison, {mask}")
                    result = self.select(self.compare("Lt", result, other), other, result)
                return self.emit("double", f"extractelement {result}, i64 0")
        result_type, *kinds = self.declare(callee := self.lookup(function))
        passed = ", ".join(str(self.widen(value, kind)) for value, kind in zip(given, kinds, strict=True))
        return self.emit(result_type, f"call {result_type} @hbvrep_{callee.__name__}({passed})")
