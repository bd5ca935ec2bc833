"""The kernel's statements and functions in LLVM's assembly language."""

import ast
import inspect
from collections.abc import Callable, Sequence
from typing import Any

from hbvrep.solvers.integrator.native.expressions import TYPES, Expressions, Value


def translate(entries: Sequence[Callable[..., Any]]) -> str:
    """A module that exports each of `entries` as hbvrep_<name>, and holds all that they call."""
    module: dict[str, str] = {}
    signatures: dict[Any, list[str]] = {}

    def declare(function: Callable[..., Any]) -> list[str]:
        """The types of the result and of each argument."""
        if function not in signatures:
            tree: Any = ast.parse(inspect.getsource(function)).body[0]
            annotations = (tree.returns, *(argument.annotation for argument in tree.args.args))
            signatures[function] = [TYPES[ast.unparse(annotation)] for annotation in annotations]
            text = _Function(function.__globals__, module, declare).define(tree, *signatures[function])
            module[tree.name] = f"define {'' if function in entries else 'internal '}{text}"
        return signatures[function]

    for entry in entries:
        declare(entry)
    return "\n".join(module.values())


class _Function(Expressions):
    def define(self, tree: ast.FunctionDef, result: str, *kinds: str) -> str:
        self.result = result
        self.exits: list[str] = []
        arguments = [Value(kind, f"%{a.arg}") for kind, a in zip(kinds, tree.args.args, strict=True)]
        for argument in arguments:
            self.assign(ast.Name(argument.name[1:]), argument)
        self.block(tree.body)
        slots = [f"{slot.name} = alloca {Value(slot.type[:-1], '')}" for slot in self.variables.values()]
        body = "\n".join([*slots, *self.lines, "ret void" if result == "void" else "unreachable"])
        head = ", ".join(f"ptr noalias {a.name}" if a.type == "Work*" else str(a) for a in arguments)
        return f"{result} @hbvrep_{tree.name}({head}) nounwind {{\n{body}\n}}"

    def assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Name) and target.id not in self.variables:
            self.variables[target.id] = Value(value.type + "*", f"%{target.id}.slot")
        if isinstance(target, ast.Subscript) and not isinstance(target.slice, ast.Tuple):
            address = self.element(self.value(target.value), self.value(target.slice))
        else:
            address = self.address(target)
        self.lines.append(f"store {self.widen(value, address.type[:-1])}, {address}, align 8")

    def labels(self, count: int) -> list[str]:
        return [f"b{next(self.numbers)}" for _ in range(count)]

    def leave(self, instruction: str, following: str | None = None) -> None:
        self.lines += [instruction, f"{following or self.labels(1)[0]}:"]

    def loop(self, test: ast.expr, body: list[ast.stmt]) -> None:
        head, inside, after = self.labels(3)
        self.leave(f"br label %{head}", head)
        self.leave(f"br {self.value(test)}, label %{inside}, label %{after}", inside)
        self.exits.append(after)
        self.block(body)
        self.leave(f"br label %{head}", self.exits.pop())

    def block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            match statement:
                case ast.Expr(ast.Constant()):
                    pass
                case ast.Expr(call):
                    self.value(call)
                case ast.Assign([target], value):
                    self.assign(target, self.value(value))
                case ast.AugAssign(target, operator, value):
                    self.assign(target, self.arithmetic(operator, self.value(target), self.value(value)))
                case ast.Return(ast.expr() as value):
                    self.leave(f"ret {self.widen(self.value(value), self.result)}")
                case ast.Break():
                    self.leave(f"br label %{self.exits[-1]}")
                case ast.If(test, body, otherwise):
                    yes, no, after = self.labels(3)
                    self.leave(f"br {self.value(test)}, label %{yes}, label %{no}", yes)
                    self.block(body)
                    self.leave(f"br label %{after}", no)
                    self.block(otherwise)
                    self.leave(f"br label %{after}", after)
                case ast.While(test, body, []):
                    self.loop(test, body)
                case ast.For(ast.Name() as index, ast.Call(ast.Name("range"), bounds), body, []):
                    zero, one = ast.Constant(0), ast.Constant(1)
                    start, stop, step = [zero, *bounds, one] if len(bounds) == 1 else [*bounds, one][:3]
                    limit = ast.Name(self.labels(1)[0])
                    self.assign(limit, self.value(stop))
                    self.assign(index, self.value(start))
                    self.loop(
                        ast.Compare(index, [ast.Lt()], [limit]),
                        [*body, ast.AugAssign(index, ast.Add(), step)],
                    )
                case _:
                    raise TypeError(f"cannot compile {ast.unparse(statement)}")
