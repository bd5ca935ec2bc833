"""A right-hand side as a sum of terms, and the split on which semi-implicit schemes rest."""

from itertools import product

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.expression import Call, Chain, Expr, Name, Number
from hbvrep.model.model import Model

# A sign, the factors above the line, and the factors below it.
Term = tuple[int, tuple[Expr, ...], tuple[Expr, ...]]


def terms(expr: Expr, wanted: frozenset[str]) -> list[Term]:
    """Multiply `expr` out, as far as that lays bare a factor named in `wanted`."""
    whole: list[Term] = [(1, (expr,), ())]
    if isinstance(expr, Call) and expr.function == "neg":
        return [(-sign, above, below) for sign, above, below in terms(expr.arguments[0], wanted)]
    if isinstance(expr, Call) and expr.function == "pow":
        base, exponent = expr.arguments
        if isinstance(base, Name) and isinstance(exponent, Number) and exponent.value > 1:
            lower = base if exponent.value == 2 else Call("pow", (base, Number(exponent.value - 1)))
            return [(1, (base, lower), ())]
    if not isinstance(expr, Chain):
        return whole
    found = terms(expr.arguments[0], wanted)
    for symbol, argument in zip(expr.operators, expr.arguments[1:], strict=True):
        if symbol == "/":
            found = [(sign, above, (*below, argument)) for sign, above, below in found]
            continue
        other = terms(argument, wanted)
        if symbol == "*":
            if len(found) * len(other) > limits.EXPANDED_NODES:
                raise InputError(
                    f"multiplied out, an equation is past the limit of {limits.EXPANDED_NODES} terms"
                )
            found = [(a[0] * b[0], a[1] + b[1], a[2] + b[2]) for a, b in product(found, other)]
        else:
            found += [(sign if symbol == "+" else -sign, above, below) for sign, above, below in other]
    bare = any(
        isinstance(factor, Name) and factor.name in wanted for _, above, _ in found for factor in above
    )
    return found if bare else whole


def total(parts: list[Term]) -> Expr:
    """The sum of `parts`."""
    if not parts:
        return Number(0.0)
    products = []
    for _, above, below in parts:
        factors = (*(above or (Number(1.0),)), *below)
        operators = "*" * (len(factors) - len(below) - 1) + "/" * len(below)
        products.append(Chain(operators, factors) if operators else factors[0])
    if parts[0][0] < 0:
        products[0] = Call("neg", (products[0],))
    signs = "".join("+" if sign > 0 else "-" for sign, _, _ in parts[1:])
    return Chain(signs, tuple(products)) if signs else products[0]


def gain_and_loss(model: Model) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
    """Write each rate as gain − loss·state, where loss·state is every term proportional to that state.

    A semi-implicit step is then (state + τ·gain) / (1 + τ·loss). A term of growth gives a negative loss.
    """
    gains, losses = [], []
    for state, rate in zip(model.states, model.rates, strict=True):
        gain: list[Term] = []
        loss: list[Term] = []
        for sign, above, below in terms(rate, frozenset([state])):
            if Name(state) in above:
                at = above.index(Name(state))
                loss.append((-sign, above[:at] + above[at + 1 :], below))
            else:
                gain.append((sign, above, below))
        gains.append(total(gain))
        losses.append(total(loss))
    return tuple(gains), tuple(losses)
