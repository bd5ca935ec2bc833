"""The whitelist parser: text becomes a tree of numbers, names, arithmetic and listed functions."""

import math
import re
from functools import lru_cache

from hbvrep import limits
from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import FUNCTIONS, Call, Chain, Expr, Name, Number, evaluate, names
from hbvrep.model.guards import check_constants, check_size
from hbvrep.model.spelling import plain

NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|\S")
_NOT_FINITE = re.compile(r"[-+]?\.?(nan|inf|infinity|∞)", re.IGNORECASE)


class _Parser:
    """Recursive descent. Powers bind tightest and from the right, so -a^b^c is -(a^(b^c))."""

    def __init__(self, text: str) -> None:
        self.tokens = ["^" if token == "**" else token for token in _TOKEN.findall(text)]
        self.position = 0
        self.depth = 0
        if len(self.tokens) > limits.EXPRESSION_TOKENS:
            raise InputError(f"the expression is past the limit of {limits.EXPRESSION_TOKENS} symbols")

    def peek(self, offset: int = 0) -> str:
        index = self.position + offset
        return self.tokens[index] if 0 <= index < len(self.tokens) else ""

    def take(self, *wanted: str) -> str:
        token = self.peek()
        if token not in wanted:
            return ""
        self.position += 1
        return token

    def chain(self, operators: str = "+-") -> Expr:
        symbols, arguments = "", []
        while True:
            arguments.append(self.chain("*/") if operators == "+-" else self.factor())
            if not (symbol := self.take(*operators)):
                return Chain(symbols, tuple(arguments)) if symbols else arguments[0]
            symbols += symbol

    def factor(self) -> Expr:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise InputError(f"the expression is nested past the limit of {limits.EXPRESSION_DEPTH} levels")
        if sign := self.take("+", "-"):
            node = Call("neg", (self.factor(),)) if sign == "-" else self.factor()
        else:
            node = self.atom()
            if self.take("^"):
                node = Call("pow", (node, self.factor()))
        self.depth -= 1
        return node

    def atom(self) -> Expr:
        token = self.peek()
        if self.take("("):
            inner = self.chain()
            self.expect(")")
            return inner
        if _NUMBER.fullmatch(token):
            self.position += 1
            return Number(float(token))
        if not NAME.fullmatch(token):
            raise InputError(f"unexpected {token!r}" if token else "the expression ends too early")
        self.position += 1
        return self.call("log" if token == "ln" else token) if self.take("(") else Name(token)

    def call(self, function: str) -> Expr:
        if function not in FUNCTIONS:
            product = f"missing '*' between {function!r} and '(', or"
            raise InputError(f"{product} an {unknown('function', function, FUNCTIONS)}")
        arguments = [self.chain()]
        while function in ("min", "max") and self.take(","):
            arguments.append(self.chain())
        self.expect(")")
        if function in ("min", "max") and len(arguments) < 2:
            raise InputError(f"{function} needs at least two arguments")
        return Call(function, tuple(arguments))

    def expect(self, wanted: str) -> None:
        before, token, after = self.peek(-1), self.peek(), self.peek(1)
        if token == wanted:
            self.position += 1
        elif not token:
            raise InputError("a '(' is never closed")
        elif token == "," and before[-1].isdigit() and after[:1].isdigit():
            raise InputError(f"'{before},{after}' has a decimal comma; write {before}.{after}")
        elif token == "(" or NAME.fullmatch(token) or _NUMBER.fullmatch(token):
            raise InputError(f"missing '*' between {before!r} and {token!r}; write {before}*{token}")
        else:
            raise InputError(f"unexpected {token!r} after {before!r}")


@lru_cache(maxsize=4096)
def parse(text: str) -> Expr:
    """Parse arithmetic, or raise `InputError` with the cause. Nothing in `text` is ever run."""
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"the expression is past the limit of {limits.EXPRESSION_CHARACTERS} characters")
    if _NOT_FINITE.fullmatch(text.strip()):
        raise InputError(f"{text.strip()!r} is not a finite number (NaN and infinity are not allowed)")
    parser = _Parser(plain(text))
    expr = parser.chain()
    parser.expect("")
    check_size(expr)
    check_constants(expr, {})
    return expr


def constant(value: str | float) -> float:
    """A finite number, written as one or as arithmetic such as 4/365."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError("expected a number")
    if isinstance(value, str):
        expr = parse(value)
        if set(names(expr)) - {"pi"}:
            raise InputError(f"expected a number, not {value!r}")
        value = evaluate(expr, {})
    if not math.isfinite(float(value)):
        raise InputError(f"{value} is not a finite number")
    return float(value)
