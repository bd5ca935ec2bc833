"""The whitelist parser: text becomes a tree of numbers, names, arithmetic and listed functions."""

import math
import re
from functools import lru_cache

from hbvrep import limits
from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import (
    COMPARISONS,
    FUNCTIONS,
    Call,
    Chain,
    Expr,
    Name,
    Number,
    evaluate,
    is_condition,
    names,
    to_text,
)
from hbvrep.model.guards import check_constants, check_size
from hbvrep.model.spelling import plain
from hbvrep.model.unsupported import refuse_call

NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|[<>=!]=|\S")
NOT_FINITE = re.compile(r"[-+]?\.?(nan|inf|infinity|∞)", re.IGNORECASE)
_SPELLINGS = {"**": "^", "=": "=="}
_ARGUMENTS = re.compile(r"\((t|x,t|t,x|x,y,t|t,x,y)\)")  # as in S(t), which is S
_CALLS = (*FUNCTIONS, "mod", "piecewise")


class _Parser:
    """Recursive descent. Powers bind tightest and from the right, so -a^b^c is -(a^(b^c))."""

    def __init__(self, text: str) -> None:
        self.tokens = [_SPELLINGS.get(token, token) for token in _TOKEN.findall(text)]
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

    def logic(self, word: str = "or") -> Expr:
        """A condition or a number. The words of logic are names wherever a name could stand."""
        parts: list[Expr] = []
        while not parts or self.take(word):
            parts.append(self.logic("and") if word == "or" else self.comparison())
        return Call(word, tuple(map(_condition, parts))) if len(parts) > 1 else parts[0]

    def comparison(self) -> Expr:
        negated = False
        while self.peek() == "not" and re.match(r"(?!(and|or)$)[\w(.]", self.peek(1)):
            self.position += 1
            negated = not negated
        left, links = self.chain(), []
        while sign := self.take(*COMPARISONS):
            right = self.chain()
            links.append(Call(sign, (_number(left), _number(right))))
            left = right
        found = left if not links else links[0] if len(links) == 1 else Call("and", tuple(links))
        return Call("not", (_condition(found),)) if negated else found

    def chain(self, operators: str = "+-") -> Expr:
        symbols, arguments = "", []
        while True:
            arguments.append(self.chain("*/") if operators == "+-" else self.factor())
            if not (symbol := self.take(*operators)):
                return Chain(symbols, tuple(map(_number, arguments))) if symbols else arguments[0]
            symbols += symbol

    def factor(self) -> Expr:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise InputError(f"the expression is nested past the limit of {limits.EXPRESSION_DEPTH} levels")
        if sign := self.take("+", "-"):
            node = Call("neg", (_number(self.factor()),)) if sign == "-" else self.factor()
        else:
            node = self.atom()
            if self.take("^"):
                node = Call("pow", (_number(node), _number(self.factor())))
        self.depth -= 1
        return node

    def atom(self) -> Expr:
        token = self.peek()
        if self.take("("):
            inner = self.logic()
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
        if function not in _CALLS:
            following = "".join(self.tokens[self.position - 1 : self.position + 6])
            if _ARGUMENTS.match(following):
                self.position = self.tokens.index(")", self.position) + 1
                return Name(function)
            refuse_call(function, self.tokens[self.position :])
            product = f"missing '*' between {function!r} and '(', or"
            raise InputError(f"{product} an {unknown('function', function, _CALLS)}")
        arguments = [self.logic()]
        while function in ("min", "max", "mod", "piecewise") and self.take(","):
            arguments.append(self.logic())
        self.expect(")")
        return _call(function, arguments)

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


def _call(function: str, arguments: list[Expr]) -> Expr:
    if function == "piecewise":
        if len(arguments) < 3 or len(arguments) % 2 == 0:
            raise InputError(
                "piecewise takes a value and its condition, any more such pairs, and last the value "
                "otherwise, as in piecewise(0.5, t < 20, 0.1)"
            )
        return Call(function, tuple((_number, _condition)[i % 2](a) for i, a in enumerate(arguments)))
    if function in ("min", "max") and len(arguments) < 2:
        raise InputError(f"{function} needs at least two arguments")
    numbers = tuple(map(_number, arguments))
    if function != "mod":
        return Call(function, numbers)
    if len(numbers) != 2:
        raise InputError("mod needs two arguments")
    whole = Chain("*", (numbers[1], Call("floor", (Chain("/", numbers),))))
    check_size(remainder := Chain("-", (numbers[0], whole)))
    return remainder


def _number(expr: Expr) -> Expr:
    if is_condition(expr):
        text = to_text(expr)
        raise InputError(f"expected a number, not the condition {text}; write piecewise(1, {text}, 0)")
    return expr


def _condition(expr: Expr) -> Expr:
    if not is_condition(expr):
        raise InputError(f"expected a condition such as t < 20, not {to_text(expr)}")
    return expr


def parse(text: str) -> Expr:
    """Parse arithmetic, or raise `InputError` with the cause. Nothing in `text` is ever run."""
    return _number(_parse(text))


def parse_condition(text: str) -> Expr:
    """Parse comparisons, joined by `and`, `or` and `not`."""
    return _condition(_parse(text))


@lru_cache(maxsize=4096)
def _parse(text: str) -> Expr:
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"the expression is past the limit of {limits.EXPRESSION_CHARACTERS} characters")
    if NOT_FINITE.fullmatch(text.strip()):
        raise InputError(f"{text.strip()!r} is not a finite number (NaN and infinity are not allowed)")
    parser = _Parser(plain(text))
    expr = parser.logic()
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
