"""Expressions as LaTeX, in the form in which they were written. Matplotlib's mathtext reads it too."""

import re

from hbvrep.model.expression import LOOSEST, Call, Chain, Expr, Name, Number, pieces, precedence
from hbvrep.model.model import Model
from hbvrep.model.parts import Event
from hbvrep.model.spelling import GREEK, latin

# The other capitals, and omicron, look like Latin letters and have no command.
_CAPITALS = {"Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"}
_COMMANDS = {name for name in GREEK.values() if name.islower() and name != "omicron"} | _CAPITALS
_INFIX = {"<=": "\\leq", ">=": "\\geq", "==": "=", "!=": "\\neq", "and": "\\wedge", "or": "\\vee"}
_FENCES = {"abs": ("|", "|"), "floor": ("\\lfloor ", "\\rfloor "), "ceil": ("\\lceil ", "\\rceil ")}
_PREFIX = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "not": "neg"}


def _word(word: str) -> str:
    if word in _COMMANDS:
        return f"\\{word}"
    return word if len(word) < 2 or word.isdigit() else "\\mathrm{" + word.replace("_", "\\_") + "}"


def name_latex(name: str) -> str:
    """mu0 and mu_0 are μ₀, and I_c has the subscript c."""
    parts = re.fullmatch(r"([^\W\d_]+)(?:_(\w+)|(\d+))", latin(name))
    return f"{_word(parts[1])}_{{{_word(parts[2] or parts[3])}}}" if parts else _word(latin(name))


def number_latex(value: float) -> str:
    mantissa, _, exponent = f"{value:.10g}".partition("e")
    return f"{mantissa} \\times 10^{{{int(exponent)}}}" if exponent else mantissa


def to_latex(expr: Expr, above: int = LOOSEST) -> str:
    text, level = _bare(expr), precedence(expr)
    if isinstance(expr, Number) and "times" in text:
        level = 2
    return f"\\left({text}\\right)" if level <= above else text


def _bare(expr: Expr) -> str:
    if isinstance(expr, Number):
        return number_latex(expr.value)
    if isinstance(expr, Name):
        return name_latex(expr.name)
    if isinstance(expr, Call):
        return _call(expr)
    if precedence(expr) == 2:
        return _product(expr)
    first, *rest = expr.arguments
    signed = zip(expr.operators, rest, strict=True)
    return to_latex(first, 1) + "".join(
        f" {sign} {to_latex(term, 3 if _negative(term) else 1)}" for sign, term in signed
    )


def _negative(expr: Expr) -> bool:
    return _negative(expr.arguments[0]) if isinstance(expr, Chain) else precedence(expr) == 3


def _call(call: Call) -> str:
    first = call.arguments[0]
    if call.function == "neg":
        return "-" + to_latex(first, 3 if _negative(first) else 1)
    if call.function == "pow":
        return f"{{{to_latex(first, 4)}}}^{{{to_latex(call.arguments[1])}}}"
    if call.function == "sqrt":
        return f"\\sqrt{{{to_latex(first)}}}"
    if fences := _FENCES.get(call.function):
        return f"\\left{fences[0]}{to_latex(first)}\\right{fences[1]}"
    if (level := precedence(call)) < 0:
        sign = _INFIX.get(call.function, call.function)
        return f" {sign} ".join(to_latex(argument, level) for argument in call.arguments)
    if call.function == "piecewise":
        # On one line, since mathtext has no `cases`.
        cases = [f"{to_latex(value)}\\;\\mathrm{{if}}\\;{to_latex(holds)}" for value, holds in pieces(call)]
        cases.append(f"{to_latex(call.arguments[-1])}\\;\\mathrm{{otherwise}}")
        return "\\left(" + ";\\quad ".join(cases) + "\\right)"
    return f"\\{_PREFIX.get(call.function, call.function)}\\left({', '.join(map(to_latex, call.arguments))}\\right)"


def _product(chain: Chain) -> str:
    def joined(factors: list[Expr]) -> str:
        text = ""
        for factor in factors:
            piece = to_latex(factor, 3 if text and _negative(factor) else 1)
            text += piece if not text else f" \\cdot {piece}" if re.match(r"\{*\d", piece) else f"\\,{piece}"
        return text

    pairs = list(zip("*" + chain.operators, chain.arguments, strict=True))
    above, below = ([factor for op, factor in pairs if op == wanted] for wanted in "*/")
    if not below:
        return joined(above)
    top, bottom = (to_latex(side[0]) if len(side) == 1 else joined(side) for side in (above, below))
    return f"\\frac{{{top}}}{{{bottom}}}"


def equations_latex(model: Model) -> list[tuple[str, str]]:
    """The left and right sides of the model's definitions, equations, events, cost and constraints."""
    lines = [(name_latex(name), to_latex(expr)) for name, expr in model.definitions.items()]
    d = "\\partial " if model.diffusion else "\\mathrm{d}"
    for state, rate in model.equations.items():
        right = to_latex(rate)
        if state in model.diffusion:
            coefficient = to_latex(model.diffusion[state], 1)
            spread = f"\\nabla \\cdot \\left({coefficient}\\,\\nabla {name_latex(state)}\\right)"
            right = f"{spread} {right}" if right.startswith("-") else f"{spread} + {right}"
        lines.append((f"\\frac{{{d}{name_latex(state)}}}{{{d}t}}", right))
    for event in model.events.values():
        lines += [
            (f"{name_latex(name)}^{{+}}", f"{to_latex(value)}\\quad {_timing(event)}")
            for name, value in event.set.items()
        ]
    costs = [("integral", model.objective), ("final", model.terminal_cost)]
    if cost := " + ".join(_measure(kind, expr, model.end) for kind, expr in costs if expr is not None):
        lines.append(("J", cost))
    for i, limit in enumerate(model.constraints.values(), 1):
        low = f"\\left[{to_latex(limit.min)}" if limit.min else "\\left(-\\infty"
        high = f"{to_latex(limit.max)}\\right]" if limit.max else "\\infty\\right)"
        lines.append((f"c_{{{i}}}", f"{_measure(limit.kind, limit.expr, model.end)} \\in {low}, {high}"))
    return lines


def _timing(event: Event) -> str:
    if event.when is not None:
        return f"\\mathrm{{when}}\\;{to_latex(event.when)}"
    repeat = f",\\;\\mathrm{{every}}\\;{to_latex(event.every)}" if event.every else ""
    return f"\\mathrm{{at}}\\;t = {', '.join(map(to_latex, event.at))}{repeat}"


def _measure(kind: str, expr: Expr, end: float) -> str:
    if kind == "integral":
        return f"\\int_0^{{{number_latex(end)}}} {to_latex(expr, 1)}\\,\\mathrm{{d}}t"
    return f"{to_latex(expr, 4)}\\left({number_latex(end) if kind == 'final' else 't'}\\right)"
